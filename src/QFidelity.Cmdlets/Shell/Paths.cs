namespace QFidelity.Cmdlets;

/// <summary>Turns what a user types into file-system paths, by PowerShell's location and drives.</summary>
internal static class Paths
{
    /// <summary>
    /// The existing files or folders that a path with wildcards matches, in order of name. There is at least one.
    /// </summary>
    public static IReadOnlyList<string> Matching(PSCmdlet cmdlet, string pattern)
    {
        // A file that is really called run[1].csv is what its user means.
        string literal = Resolve(cmdlet, pattern, ErrorId.InvalidFile);
        bool isPattern = WildcardPattern.ContainsWildcardCharacters(pattern) || pattern.Contains('`');
        if (Path.Exists(literal) || !isPattern)
            return [ToRead(cmdlet, pattern)];

        string[] matches = Matches(cmdlet, pattern);
        if (matches.Length == 0)
            throw new QFidelityException(
                ErrorId.InvalidFile,
                $"No file matches '{literal}'. Check the pattern and the current location."
            );
        return matches;
    }

    /// <summary>The existing file or folder of exactly this name.</summary>
    public static string ToRead(PSCmdlet cmdlet, string path)
    {
        string resolved = Resolve(cmdlet, path, ErrorId.InvalidFile);
        if (!Path.Exists(resolved))
            throw new QFidelityException(
                ErrorId.InvalidFile,
                $"'{resolved}' does not exist. Check the name and the current location."
            );
        return resolved;
    }

    /// <summary>The file or folder of exactly this name, which need not exist.</summary>
    public static string ToWrite(PSCmdlet cmdlet, string path) => Resolve(cmdlet, path, ErrorId.WriteFailed);

    private static string[] Matches(PSCmdlet cmdlet, string pattern)
    {
        try
        {
            return [.. cmdlet.GetResolvedProviderPathFromPSPath(pattern, out _).Order(StringComparer.Ordinal)];
        }
        catch (Exception failure) when (failure is ItemNotFoundException or WildcardPatternException)
        {
            return [];
        }
    }

    private static string Resolve(PSCmdlet cmdlet, string path, ErrorId id)
    {
        if (string.IsNullOrWhiteSpace(path) || path.Contains('\0'))
            throw new QFidelityException(
                id,
                "The path is empty or holds a null character. Give the name of a file or folder."
            );
        try
        {
            PathIntrinsics paths = cmdlet.SessionState.Path;
            string resolved = paths.GetUnresolvedProviderPathFromPSPath(path, out ProviderInfo provider, out _);
            if (provider.Name != "FileSystem")
                throw new QFidelityException(
                    id,
                    $"'{path}' belongs to the {provider.Name} provider. Give a path in the file system."
                );
            return resolved;
        }
        catch (Exception failure) when (failure is SessionStateException or ProviderInvocationException)
        {
            throw new QFidelityException(id, $"The path '{path}' cannot be used. {failure.Message}", failure);
        }
    }
}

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
        if (Path.Exists(literal) || !WildcardPattern.ContainsWildcardCharacters(pattern) && !pattern.Contains('`'))
            return [ToRead(cmdlet, pattern)];

        string[] matches;
        try
        {
            matches = [.. cmdlet.GetResolvedProviderPathFromPSPath(pattern, out _).Order(StringComparer.Ordinal)];
        }
        catch (Exception failure) when (failure is ItemNotFoundException or WildcardPatternException)
        {
            matches = [];
        }

        return matches.Length > 0
            ? matches
            : throw new QFidelityException(
                ErrorId.InvalidFile,
                $"No file matches '{literal}'. Check the pattern and the current location."
            );
    }

    /// <summary>The existing file or folder of exactly this name.</summary>
    public static string ToRead(PSCmdlet cmdlet, string path)
    {
        string resolved = Resolve(cmdlet, path, ErrorId.InvalidFile);
        return Path.Exists(resolved)
            ? resolved
            : throw new QFidelityException(
                ErrorId.InvalidFile,
                $"'{resolved}' does not exist. Check the name and the current location."
            );
    }

    /// <summary>The file or folder of exactly this name, which need not exist.</summary>
    public static string ToWrite(PSCmdlet cmdlet, string path) => Resolve(cmdlet, path, ErrorId.WriteFailed);

    private static string Resolve(PSCmdlet cmdlet, string path, ErrorId id)
    {
        if (string.IsNullOrWhiteSpace(path) || path.Contains('\0'))
            throw new QFidelityException(
                id,
                "The path is empty or holds a null character. Give the name of a file or folder."
            );
        try
        {
            string resolved = cmdlet.SessionState.Path.GetUnresolvedProviderPathFromPSPath(
                path,
                out var provider,
                out _
            );
            return provider.Name == "FileSystem"
                ? resolved
                : throw new QFidelityException(
                    id,
                    $"'{path}' belongs to the {provider.Name} provider. Give a path in the file system."
                );
        }
        catch (Exception failure) when (failure is SessionStateException or ProviderInvocationException)
        {
            throw new QFidelityException(id, $"The path '{path}' cannot be used. {failure.Message}", failure);
        }
    }
}

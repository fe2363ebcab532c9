namespace QFidelity.Tests.Support;

/// <summary>Paths in the checkout, and in the folder of outside material beside it.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    /// <summary>A path under ../shared. Skips the calling [SkippableFact] when it is absent.</summary>
    public static string Shared(string relative)
    {
        string path = Path.GetFullPath(Path.Combine(Root, "..", "shared", relative));
        Skip.IfNot(Path.Exists(path), $"../shared/{relative} is absent; outside files are not part of the checkout.");
        return path;
    }

    /// <summary>A sample of a stored format.</summary>
    public static string Stored(string name) => Path.Combine(Root, "tests", "Stored", name);

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "QFidelity.slnx")))
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        return folder.FullName;
    }
}

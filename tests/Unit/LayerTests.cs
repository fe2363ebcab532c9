using System.Text.RegularExpressions;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;

namespace QFidelity.Tests;

/// <summary>
/// Public types keep their namespaces wherever their files go, so a type's layer is its file's folder.
/// </summary>
public partial class LayerTests
{
    private static readonly string[] Layers =
    [
        "Common",
        "Algebra",
        "Circuits",
        "Experiments",
        "Targets",
        "Statistics",
        "Designs",
        "Planning",
        "Devices",
        "Simulation",
        "Estimation",
        "Diagnosis",
        "Files",
        "Formats",
        "Runs",
        "Reports",
    ];

    private static readonly string Core = Path.Combine(Repository.Root, "src", "QFidelity.Core");
    private static readonly Lazy<Use[]> Uses = new(FindUses);

    [Fact]
    public void Every_folder_of_Core_is_a_layer()
    {
        var folders = Directory.GetDirectories(Core).Select(Path.GetFileName).Except(["bin", "obj"]);
        Assert.Equal(Layers.Order(), folders.Order());
    }

    [Fact]
    public void Each_folder_uses_only_those_above_it()
    {
        Assert.Contains(Uses.Value, use => Layer(use.From) == "Runs" && Layer(use.To) == "Devices");
        AssertNone(use => Array.IndexOf(Layers, Layer(use.To)) > Array.IndexOf(Layers, Layer(use.From)));
    }

    [Fact]
    public void No_two_subfolders_use_each_other()
    {
        var pairs = Uses.Value.Select(use => (use.From, use.To)).ToHashSet();
        AssertNone(use => use.From != use.To && Layer(use.From) == Layer(use.To) && pairs.Contains((use.To, use.From)));
    }

    [Fact]
    public void Statistics_knows_no_physics() =>
        AssertNone(use => Layer(use.From) == "Statistics" && Layer(use.To) is not ("Statistics" or "Common"));

    [Fact]
    public void Core_knows_nothing_of_PowerShell() =>
        Assert.DoesNotContain(typeof(Pvm).Assembly.GetReferencedAssemblies(), name =>
            name.Name!.Contains("Management", StringComparison.Ordinal)
        );

    private static void AssertNone(Func<Use, bool> isWrong)
    {
        string[] wrong = [.. Uses.Value.Where(isWrong).Select(use => use.Description)];
        Assert.True(wrong.Length == 0, string.Join('\n', wrong));
    }

    private static string Layer(string folder) => folder.Split(Path.DirectorySeparatorChar)[0];

    private static Use[] FindUses()
    {
        Dictionary<string, string> folders = FoldersOfTypes();
        Architecture core = new ArchLoader().LoadAssembly(typeof(Pvm).Assembly).Build();
        var uses =
            from type in core.Types
            from dependency in type.Dependencies
            from used in dependency.TargetGenericArguments.Select(argument => argument.Type).Append(dependency.Target)
            let user = Outermost(type)
            let target = Outermost(used)
            where folders.ContainsKey(user) && folders.ContainsKey(target)
            select new Use(folders[user], folders[target], $"{user} uses {target}");
        return [.. uses.Distinct()];
    }

    private static string Outermost(IType type) => type.FullName.Split('+', '`', '[', '&')[0];

    private static Dictionary<string, string> FoldersOfTypes()
    {
        Dictionary<string, string> folders = [];
        foreach (
            string file in Layers.SelectMany(layer =>
                Directory.GetFiles(Path.Combine(Core, layer), "*.cs", SearchOption.AllDirectories)
            )
        )
        {
            string source = File.ReadAllText(file);
            string space = Namespace().Match(source).Groups[1].Value;
            foreach (Match type in TopLevelType().Matches(source))
                folders[$"{space}.{type.Groups[1].Value}"] = Path.GetRelativePath(Core, Path.GetDirectoryName(file)!);
        }

        return folders;
    }

    [GeneratedRegex(@"^namespace ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex Namespace();

    [GeneratedRegex(
        @"^(?:public|internal)[a-z ]* (?:class|record|struct|enum|interface) ([A-Z]\w*)",
        RegexOptions.Multiline
    )]
    private static partial Regex TopLevelType();

    private sealed record Use(string From, string To, string Description);
}

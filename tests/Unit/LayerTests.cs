using System.Text.RegularExpressions;

namespace QFidelity.Tests;

public class LayerTests
{
    private static readonly string[] Layers =
    [
        "Common",
        "Algebra",
        "Circuits",
        "Targets",
        "Protocols",
        "Devices",
        "Estimation",
        "Formats",
        "Reports",
    ];

    [Fact]
    public void Each_folder_of_Core_uses_only_those_before_it() => Assert.All(Layers.Index(), layer =>
        {
            string later = string.Join('|', Layers.Skip(layer.Index + 1).Append("Management"));
            string[] files = Directory.GetFiles(
                Path.Combine(Repository.Root, "src", "QFidelity.Core", layer.Item),
                "*.cs",
                SearchOption.AllDirectories
            );
            Assert.NotEmpty(files);
            Assert.DoesNotContain(files, file =>
                Regex.IsMatch(
                    File.ReadAllText(file),
                    $@"(using (static )?(QFidelity|System)\.({later})\b)|(?<![\w.])({later})\.[A-Z]\w+\.[A-Z]\w+\("
                )
            );
        });
}

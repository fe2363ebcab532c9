using System.Globalization;
using System.Text.RegularExpressions;

namespace QFidelity.Tests.Common;

public class LimitsTests
{
    [Fact]
    public void The_manual_lists_every_limit_at_its_value()
    {
        var documented = Regex
            .Matches(
                File.ReadAllText(Path.Combine(Repository.Root, "docs", "limits.md")),
                @"\| ([\d,]+)( [MG]iB)? \| `(\w+)` \|"
            )
            .Select(row =>
                (
                    row.Groups[3].Value,
                    long.Parse(row.Groups[1].Value, NumberStyles.AllowThousands, CultureInfo.InvariantCulture)
                        << row.Groups[2].Value switch
                        {
                            " MiB" => 20,
                            " GiB" => 30,
                            _ => 0,
                        }
                )
            );
        var coded = typeof(Limits)
            .GetFields()
            .Select(field => (field.Name, Convert.ToInt64(field.GetRawConstantValue(), CultureInfo.InvariantCulture)));
        Assert.Equal(coded.Order(), documented.Order());
    }
}

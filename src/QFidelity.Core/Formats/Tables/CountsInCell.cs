using System.Text.RegularExpressions;

namespace QFidelity.Formats.Tables;

/// <summary>All the counts of a preparation in one cell, as Python prints a dictionary or a Counter.</summary>
internal static partial class CountsInCell
{
    /// <summary>An outcome and its count, as the cell spells them.</summary>
    public readonly record struct Entry(string Outcome, string Count);

    public static bool Recognizes(string cell) =>
        cell is ['{', ..] || cell.StartsWith("Counter(", StringComparison.Ordinal);

    /// <summary>Null unless the cell is a dictionary from its start to its end.</summary>
    public static List<Entry>? Entries(string cell)
    {
        Match match = Dictionary().Match(cell);
        if (!match.Success)
            return null;
        var pairs = match.Groups["key"].Captures.Zip(match.Groups["count"].Captures);
        return [.. pairs.Select(pair => new Entry(pair.First.Value, pair.Second.Value))];
    }

    [GeneratedRegex(
        """^(?:Counter\()?\{(?>\s*(?:'(?<key>[^']*)'|"(?<key>[^"]*)"|(?<key>\([^()]*\)))\s*:"""
            + """\s*(?:np\.\w+\((?<count>[^()]*)\)|(?<count>[^,{}\s]+))\s*,?)*\s*\}\)?$"""
    )]
    private static partial Regex Dictionary();
}

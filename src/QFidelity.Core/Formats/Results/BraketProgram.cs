using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace QFidelity.Formats.Results;

/// <summary>What the OpenQASM program in a Braket result says about the bits. A result need not hold one.</summary>
internal sealed partial class BraketProgram
{
    private readonly ResultLabel _label;
    private readonly string _where;

    /// <summary>The values of each input, by row.</summary>
    private readonly Dictionary<string, double[]> _inputs = [];

    /// <param name="program">An object with the members source and inputs.</param>
    public BraketProgram(JsonItem? program)
    {
        _where = program?.Where ?? "";
        string source = program?.Find("source")?.Text() ?? "";
        _label = ResultLabel.OfName(NameComment().Match(source).Value);

        string code = Comment().Replace(source, "");
        if (TurnedObservable().IsMatch(code))
        {
            throw program!.Value.Invalid(
                "the program asks for an observable, so Braket turned the qubits before it read them. "
                    + "Run the circuits with their measure lines alone.",
                ErrorId.InvalidCounts
            );
        }

        MeasuredQubits = ReadMeasureLines(code);
        MayBeRouted = PhysicalOrSwap().IsMatch(code);
        foreach ((string name, JsonItem values) in program?.Find("inputs")?.Members() ?? [])
            _inputs[name] = [.. (values.IsArray ? values.Items() : [values]).Select(NumberOrNaN)];
    }

    /// <summary>The qubit that each classical bit reads, in the order of the bits.</summary>
    public int[] MeasuredQubits { get; }

    /// <summary>Whether it names physical qubits or swaps some, so that its numbers need not be the plan's.</summary>
    public bool MayBeRouted { get; }

    /// <summary>The name in an exported circuit's comment, and the setting that a template's angles prepare.</summary>
    public ResultLabel LabelOf(int row, CountOptions options)
    {
        Dictionary<string, double> angles = _inputs
            .Where(input => row < input.Value.Length)
            .ToDictionary(input => input.Key, input => input.Value[row]);
        return _label.ForRow(row).And(ResultLabel.OfAngles(angles, options), _where);
    }

    private static double NumberOrNaN(JsonItem value) =>
        value.Element.ValueKind == JsonValueKind.Number ? value.Number() : double.NaN;

    private static int[] ReadMeasureLines(string code)
    {
        Dictionary<string, int> declaredAt = [];
        foreach (Match register in BitRegister().Matches(code))
            declaredAt.TryAdd(register.Groups["register"].Value, register.Index);

        IEnumerable<Match> inOrder = MeasureLine()
            .Matches(code)
            .OrderBy(line => declaredAt.GetValueOrDefault(line.Groups["register"].Value))
            .ThenBy(line => NumberIn(line, "bit"));
        return [.. inOrder.Select(line => NumberIn(line, "qubit"))];

        static int NumberIn(Match line, string group) =>
            int.Parse(line.Groups[group].ValueSpan, CultureInfo.InvariantCulture);
    }

    [GeneratedRegex(@"^// qfplan-[-a-z0-9]+", RegexOptions.Multiline)]
    private static partial Regex NameComment();

    [GeneratedRegex(@"//.*|/\*[\s\S]*?(?:\*/|\z)")]
    private static partial Regex Comment();

    [GeneratedRegex(@"#pragma braket result .*\b(?:x|y|h|hermitian)\b|_OBSERVABLE_", RegexOptions.NonBacktracking)]
    private static partial Regex TurnedObservable();

    [GeneratedRegex(@"\$[0-9]|\bswap\b")]
    private static partial Regex PhysicalOrSwap();

    [GeneratedRegex(@"\bbit *\[[0-9 ]+\] *(?<register>\w+)|\bcreg +(?<register>\w+)")]
    private static partial Regex BitRegister();

    [GeneratedRegex(
        """
            \b(?<register>\w+)\[(?<bit>[0-9]{1,9})\] \s*=\s* measure\s* (?:\$|\w+\[)(?<qubit>[0-9]{1,9})
            | \bmeasure\s* (?:\$|\w+\[)(?<qubit>[0-9]{1,9})\]? \s*->\s* (?<register>\w+)\[(?<bit>[0-9]{1,9})\]
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex MeasureLine();
}

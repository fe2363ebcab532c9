using System.Globalization;
using System.Text.RegularExpressions;

namespace QFidelity.Formats.Stim;

/// <summary>Cuts a Stim file into its instructions, without unrolling anything. Annotations are left out.</summary>
internal static partial class StimParser
{
    private static readonly HashSet<string> Annotations =
    [
        "TICK",
        "DETECTOR",
        "OBSERVABLE_INCLUDE",
        "QUBIT_COORDS",
        "SHIFT_COORDS",
    ];

    public static List<StimLine> Parse(string text, CancellationToken cancellation)
    {
        List<StimLine> top = [];
        Stack<StimLine> open = [];
        int number = 0;
        foreach (ReadOnlySpan<char> raw in text.AsSpan().EnumerateLines())
        {
            cancellation.ThrowIfCancellationRequested();
            number++;
            ReadOnlySpan<char> content = raw.TrimStart('\uFEFF').Trim();
            if (content is [] or ['#', ..])
                continue;

            if (content is ['}', .. var after] && after.TrimStart() is [] or ['#', ..])
            {
                if (!open.TryPop(out _))
                    throw StimLine.Failure(number, "This '}' closes no REPEAT. Remove it.");
            }
            else if (ParseLine(content, number) is StimLine line)
            {
                (open.TryPeek(out StimLine? block) ? block.Body! : top).Add(line);
                if (line.Body is not null)
                    open.Push(line);
                CheckLimit(open.Count, Limits.Nesting, "The levels of REPEAT blocks", number);
            }
        }

        if (open.TryPeek(out StimLine? unclosed))
            throw unclosed.Invalid("This REPEAT is never closed. Check that the file is complete.");
        return top;
    }

    /// <summary>Whether a line starts as an instruction that Stim files have and no table or matrix does.</summary>
    public static bool LooksLikeStim(ReadOnlySpan<char> text) => TypicalLine().IsMatch(text);

    /// <returns>Null for an annotation.</returns>
    private static StimLine? ParseLine(ReadOnlySpan<char> content, int number)
    {
        CheckLimit(content.Length, Limits.LineLength, "The characters of one line", number);
        Match parts = LineParts().Match(content.ToString());
        if (!parts.Success)
            throw StimLine.Failure(
                number,
                $"{Excerpt.Of(content)} is not a Stim instruction. One looks like CX 0 1, or X_ERROR(0.01) 2."
            );

        string name = parts.Groups["name"].Value.ToUpperInvariant();
        string targets = parts.Groups["targets"].Value;
        if (Annotations.Contains(name))
        {
            _ = Targets(targets, number);
            return null;
        }

        if (name == "REPEAT")
            return Repeat(targets, number);

        double[] arguments = Arguments(parts.Groups["arguments"].Value, number);
        return new StimLine(number, name, parts.Groups["tag"].Value, arguments, Targets(targets, number));
    }

    private static StimLine Repeat(string rest, int number)
    {
        if (
            rest.AsSpan().Trim() is not [.. var digits, '{']
            || !TryWhole(digits.TrimEnd(), out double repeats)
            || repeats < 1
        )
            throw StimLine.Failure(number, "A REPEAT needs a count of at least 1 and then a brace, as in REPEAT 10 {.");
        return new StimLine(number, "REPEAT", Tag: "", Arguments: [], Targets: []) { Body = [], Repeats = repeats };
    }

    private static double[] Arguments(string list, int number)
    {
        if (string.IsNullOrWhiteSpace(list))
            return [];
        return Array.ConvertAll(list.Split(','), text =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                ? value
                : throw StimLine.Failure(number, $"{Excerpt.Of(text.Trim())} is not a number, such as 0.001.")
        );
    }

    private static StimTarget[] Targets(string list, int number)
    {
        string spaced = list.Replace("*", " * ", StringComparison.Ordinal);
        string[] words = spaced.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        return Array.ConvertAll(words, word => Target(word, number));
    }

    private static StimTarget Target(string word, int number)
    {
        if (word == "*")
            return new(StimTargetKind.Combiner, 0);
        if (word.StartsWith("rec[-", StringComparison.Ordinal) && word.EndsWith(']'))
            return new(StimTargetKind.Record, Whole(word.AsSpan()[5..^1]));
        if (word.StartsWith("sweep[", StringComparison.Ordinal) && word.EndsWith(']'))
            return new(StimTargetKind.Sweep, Whole(word.AsSpan()[6..^1]));

        bool isInverted = word[0] == '!';
        ReadOnlySpan<char> rest = word.AsSpan(isInverted ? 1 : 0);
        return rest is ['X' or 'Y' or 'Z' or 'x' or 'y' or 'z', .. var digits]
            ? new(StimTargetKind.Pauli, Whole(digits), char.ToUpperInvariant(rest[0]), isInverted)
            : new(StimTargetKind.Qubit, Whole(rest), IsInverted: isInverted);

        int Whole(ReadOnlySpan<char> text) =>
            TryWhole(text, out double value)
                ? (int)Math.Min(value, int.MaxValue)
                : throw StimLine.Failure(
                    number,
                    $"{Excerpt.Of(word)} is not a target. Stim separates targets by spaces, as in 5, !5, X5 and "
                        + $"rec[-1]."
                );
    }

    private static bool TryWhole(ReadOnlySpan<char> text, out double value) =>
        double.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out value) && double.IsInteger(value);

    private static void CheckLimit(double value, double limit, string subject, int number)
    {
        if (value > limit)
            Limits.Check(value, limit, Invariant($"line {number}: {subject}"), "Check that it is the right file.");
    }

    [GeneratedRegex(
        @"^(?<name>(?>[A-Za-z][A-Za-z0-9_]*))(\[(?<tag>[^\]]*)\])?([ \t]*\((?<arguments>[^)]*)\))?(?<targets>[^#]*)",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex LineParts();

    [GeneratedRegex(
        @"^[ \t]*((M|MR|MX|MZ|R|RX|H|CX|CZ|CNOT|REPEAT) [0-9]|MPP !?[XYZ][0-9]|QUBIT_COORDS\()",
        RegexOptions.ExplicitCapture | RegexOptions.Multiline
    )]
    private static partial Regex TypicalLine();
}

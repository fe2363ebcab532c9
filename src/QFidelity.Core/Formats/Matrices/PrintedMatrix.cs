using System.Numerics;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace QFidelity.Formats.Matrices;

/// <summary>
/// A matrix in brackets, as a language prints it: Python's [[1, 0], [0, 1j]], NumPy's and Qiskit's array([[…]]) and
/// Operator([[…]]), Mathematica's {{1, 0}, {0, I}}, and MATLAB's and Julia's [1 0; 0 1i].
/// </summary>
internal static partial class PrintedMatrix
{
    private const int SampleLength = 1 << 16;

    /// <summary>Whether the file starts so, and is not JSON.</summary>
    public static bool Recognizes(string path)
    {
        string extension = Path.GetExtension(path).ToUpperInvariant();
        if (extension is ".JSON" or ".NPY" || Workbook.Recognizes(path))
            return false;
        using StreamReader reader = TextFile.Open(path, Limits.FileBytes);
        char[] buffer = new char[SampleLength];
        string start = new(buffer, 0, TextFile.Guard(path, () => reader.ReadBlock(buffer)));
        Match opening = Opening().Match(start);

        // The first cell of a table may be a pair: [0.5, 0].
        if (extension is ".CSV" or ".TSV")
            return opening.Groups["nested"].Success;
        return opening.Success && !IsJson(start);
    }

    public static Complex[][] Read(string path, CancellationToken cancellation)
    {
        string text = TextFile.Read(path, Limits.FileBytes);
        Match opening = Opening().Match(text);
        int start = opening.Groups["open"].Index;
        int end = Closing(text, start)
            ?? throw Invalid(path, "a bracket is not closed. Check that the file is complete.");
        if (!Ending().IsMatch(text.AsSpan(end + 1)))
            throw Invalid(
                path,
                $"{Excerpt.Of(text.AsSpan(end + 1).Trim())} follows the matrix, and could change it. "
                    + $"Save the matrix itself."
            );

        string body = text[(start + 1)..end];
        var rows = new List<Complex[]>();
        foreach (
            IEnumerable<string> cells in opening.Groups["nested"].Success ? NestedRows(body, path) : FlatRows(body)
        )
        {
            cancellation.ThrowIfCancellationRequested();
            string where = Invariant($"{path}, row {rows.Count + 1}");
            var row = new List<Complex>();
            foreach (string cell in cells)
            {
                row.Add(ComplexText.TryParse(cell, out Complex value) ? value : throw MatrixFile.NoNumber(where, cell));
                MatrixFile.CheckSide(where, row.Count);
            }
            MatrixFile.Append(rows, [.. row], where);
        }
        return [.. rows];
    }

    private static IEnumerable<IEnumerable<string>> NestedRows(string body, string path)
    {
        foreach (string row in Split(body, ", \t\n"))
        {
            if (row is not ['[' or '{', .. string inner, ']' or '}'] || Closing(row, 0) != row.Length - 1)
                throw Invalid(
                    path,
                    $"{Excerpt.Of(row)} is not a row in brackets. Print the whole matrix, with nothing left out."
                );

            // NumPy prints no commas, and pads between the two parts of a number.
            yield return HasCommas(inner) ? Split(inner, ",") : Split(NumPyPadding().Replace(inner, ""), " \t\n");
        }
    }

    private static IEnumerable<IEnumerable<string>> FlatRows(string body) =>
        Split(body, ";\n")
            .Select(row => HasCommas(row) ? Split(row, ",") : Split(SpacedSign().Replace(row, "$1"), " \t"));

    private static bool HasCommas(string row) => Split(row, ",").Skip(1).Any();

    /// <summary>The pieces between separators that stand outside all brackets. Empty ones are left out.</summary>
    private static IEnumerable<string> Split(string text, string separators)
    {
        int start = 0;
        for (int position = 0; position <= text.Length; position++)
        {
            if (position < text.Length && text[position] is '(' or '[' or '{')
                position = Closing(text, position) ?? text.Length - 1;
            else if (position == text.Length || separators.Contains(text[position]))
            {
                if (text[start..position].Trim() is { Length: > 0 } piece)
                    yield return piece;
                start = position + 1;
            }
        }
    }

    private static int? Closing(string text, int opening)
    {
        int depth = 0;
        for (int position = opening; position < text.Length; position++)
        {
            if (text[position] is '(' or '[' or '{')
                depth++;
            else if (text[position] is ')' or ']' or '}' && --depth == 0)
                return position;
        }
        return null;
    }

    private static bool IsJson(string start)
    {
        var options = new JsonReaderOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };
        var json = new Utf8JsonReader(Encoding.UTF8.GetBytes(start), isFinalBlock: false, new JsonReaderState(options));
        try
        {
            while (json.Read()) { }
            return true;
        }
        catch (JsonException)
        {
            return start.Contains('"');
        }
    }

    private static QFidelityException Invalid(string path, string problem) =>
        new(ErrorId.InvalidFile, $"{path}: {problem}");

    [GeneratedRegex(
        @"^(?>\s*(?:#.*\n\s*)*)(?:\w+\s*=\s*)?"
            + @"(?:(?:\w+\.)?(?:array|matrix|Matrix|Operator)\(\s*)*(?:Complex\w*)?"
            + @"(?:(?<open>[\[{])(?<nested>\s*[\[{])|(?<open>\[))"
    )]
    private static partial Regex Opening();

    [GeneratedRegex(@"^(?>[\s);]+|,\s*(?:dtype|input_dims|output_dims)\s*=\s*(?:\([\d\s,]*\)|[\w.]+))*$")]
    private static partial Regex Ending();

    [GeneratedRegex(@"(?<=[0-9.]) +(?=[+-][0-9.]+(?:e[+-]?[0-9]+)? *j)")]
    private static partial Regex NumPyPadding();

    [GeneratedRegex(@"(?<=\S) +([+-]) +")]
    private static partial Regex SpacedSign();
}

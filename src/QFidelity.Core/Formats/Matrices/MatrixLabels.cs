using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;

namespace QFidelity.Formats.Matrices;

/// <summary>
/// The labels of a matrix's rows or columns. Where they say which index each has, they overrule the position.
/// </summary>
internal static partial class MatrixLabels
{
    /// <summary>
    /// The index that each label names: by its bits (01, outcome 01, HV), or by its number, from 0 or from 1 (2, V3).
    /// Null unless they name each index once.
    /// </summary>
    public static int[]? Indices(IReadOnlyList<string> labels)
    {
        string?[] digits = [.. labels.Select(Digits)];
        if (digits.Contains(null))
            return null;
        int[] numbers = Array.ConvertAll(digits, text =>
            int.TryParse(text, CultureInfo.InvariantCulture, out int number) ? number : -1
        );
        int[] fromOne = Array.ConvertAll(numbers, number => number - 1);
        int[] fromBits = Array.ConvertAll(digits, text =>
            text!.Length < 31 && !text.AsSpan().ContainsAnyExcept('0', '1') ? Convert.ToInt32(text, 2) : -1
        );
        return Array.Find([fromBits, numbers, fromOne], indices =>
            indices.Order().SequenceEqual(Enumerable.Range(0, labels.Count))
        );
    }

    /// <summary>The order that the labels give; the order written if they give none.</summary>
    /// <param name="labels">One for each row, or for each column.</param>
    /// <param name="subject">The start of a message: "u.csv: the labels of the rows".</param>
    /// <param name="warn">Hears of labels that suggest another order without giving one.</param>
    /// <returns>For each index, the position that holds it.</returns>
    public static int[] Order(IReadOnlyList<string> labels, string subject, Action<string> warn)
    {
        int[] positions = [.. Enumerable.Range(0, labels.Count)];
        if (Indices(labels) is { } indices)
        {
            Array.Sort(indices, positions);
            return positions;
        }

        bool areBellInOrder =
            labels.Count == 4 && positions.All(position => BellNames.Find(labels[position])?.Number == position);
        if (!areBellInOrder)
        {
            int bits = BitOperations.Log2((uint)labels.Count);
            warn(
                $"{subject} ({string.Join(", ", labels.Take(4).Select(label => Excerpt.Of(label)))}) do not number "
                    + $"them, so they are taken in the order written, from {new string('0', bits)} up. "
                    + $"Label them by their bits to settle the order."
            );
        }
        return positions;
    }

    /// <summary>The one number in a label, or the bits of a ket in the computational basis. Otherwise null.</summary>
    private static string? Digits(string label)
    {
        if (Ket().Match(label) is { Success: true } ket)
            return string.Concat(
                ket.Groups["bit"].Captures.Select(bit => bit.Value is "0" or "H" or "g" or "Z+" ? '0' : '1')
            );
        Match number = Number().Match(label);
        return number.Success ? number.Groups["digits"].Value : null;
    }

    [GeneratedRegex(@"^(?:0b)?[|<⟨(\['""=]*(?:(?<bit>[01HVge]|Z[+-])[, ]*)+[|>⟩)\]'""]*$(?<!^V[01]+)")]
    private static partial Regex Ket();

    [GeneratedRegex(@"^[^0-9+\-]*(?<digits>[0-9]+)(?:\.0)?[^0-9]*$")]
    private static partial Regex Number();
}

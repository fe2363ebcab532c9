using System.Text;
using CsCheck;

namespace QFidelity.Tests.Properties;

/// <summary>What can happen to a file: it is cut short, or a few bytes, a value or a line are changed.</summary>
internal static class Damage
{
    /// <summary>Text that readers tend to stumble on.</summary>
    private static readonly string[] Splices =
    [
        .. "0 1 2 -1 0.5 1.234 1e-320 1e999 NaN 31 64 65 4096 999999999 2147483648 4000000000000000000 99999999999999999999".Split(
            ' '
        ),
        .. "null true [] {} [[]] \"\" \"a\" 0x 0xfff \\ud800 X+ psi: lost i pi rec[-9] ( ) [ ] { } \" ' , ; # * / ! = - % < &".Split(
            ' '
        ),
        .. new[] { "", " ", "\t", "\n", "\r", "\0", "\u00ff", "\u00c3\u00a9" },
    ];

    private static readonly Gen<Edit> Edits = Gen.Select(
        Gen.Enum<Kind>(),
        Gen.Int[0, 1 << 20],
        Gen.Int[0, 1 << 20],
        Gen.Int[0, Splices.Length - 1].Select(at => Splices[at]),
        (kind, place, other, text) => new Edit(kind, place, other, text)
    );

    private enum Kind
    {
        Truncate,
        ReplaceBytes,
        FlipBit,
        DropLine,
        RepeatLine,

        // These keep JSON well formed, and so reach the reader behind it.
        ReplaceValue,
        ReplaceWord,
        ReplaceNumber,
        CopyWord,
    }

    /// <summary>The sample after one or two edits.</summary>
    public static Gen<byte[]> Of(byte[] sample) =>
        Edits
            .Array[1, 2]
            .Select(edits => Encoding.Latin1.GetBytes(edits.Aggregate(Encoding.Latin1.GetString(sample), Apply)));

    private static string Apply(string text, Edit edit)
    {
        if (text.Length == 0)
            return edit.Text;

        int at = edit.Place % text.Length;
        Range line = Around(text, at, letter => letter != '\n');
        return edit.Kind switch
        {
            Kind.Truncate => text[..at],
            Kind.ReplaceBytes => Replace(text, at..Math.Min(text.Length, at + edit.Other % 4), edit.Text),
            Kind.FlipBit => Replace(text, at..(at + 1), $"{(char)(text[at] ^ (1 << edit.Other % 8))}"),
            Kind.DropLine => Replace(text, line, ""),
            Kind.RepeatLine => Replace(text, line, $"{text[line]}\n{text[line]}"),
            Kind.ReplaceValue => Replace(text, Around(text, at, letter => !",:;[]{}()\n".Contains(letter)), edit.Text),
            Kind.ReplaceWord => Replace(text, Word(text, at), edit.Text),
            Kind.ReplaceNumber => Replace(text, Word(text, NextDigit(text, at)), edit.Text),
            _ => Replace(text, Word(text, at), text[Word(text, edit.Other % text.Length)]),
        };
    }

    private static string Replace(string text, Range range, string by) => text[..range.Start] + by + text[range.End..];

    private static int NextDigit(string text, int at) => at + Math.Max(0, text.AsSpan(at).IndexOfAnyInRange('0', '9'));

    private static Range Word(string text, int at) =>
        Around(text, at, letter => char.IsAsciiLetterOrDigit(letter) || letter is '.' or '_');

    /// <summary>The run of such letters that a place lies in or next to.</summary>
    private static Range Around(string text, int at, Func<char, bool> belongs)
    {
        int start = at;
        while (start > 0 && belongs(text[start - 1]))
            start--;
        int end = at;
        while (end < text.Length && belongs(text[end]))
            end++;
        return start..end;
    }

    /// <summary>Places are taken modulo the length of the text.</summary>
    private sealed record Edit(Kind Kind, int Place, int Other, string Text);
}

using System.Text.RegularExpressions;

namespace QFidelity.Formats.Results;

/// <summary>
/// Turns what Python's print writes for lists and dictionaries into JSON, line for line. NaN, which json.dump writes
/// too, becomes text.
/// </summary>
internal static partial class PythonText
{
    /// <summary>Null if the text holds nothing that only Python would write.</summary>
    public static string? ToJson(string text)
    {
        // What each open round bracket ends with: a tuple becomes a list, and Counter(x) becomes x.
        var closers = new Stack<string>();
        string json = Token().Replace(text, Translate);
        return json == text ? null : json;

        string Translate(Match token)
        {
            if (token.Groups["quoted"] is { Success: true } quoted)
                return $"\"{Escape().Replace(quoted.Value, EscapeForJson)}\"";
            if (token.Groups["key"].Success)
                return $"\"{NumpyType().Replace(token.Value, "").Replace("(", "").Replace(")", "")}\"";
            if (token.Groups["wrapper"].Success)
                return Open("", "");
            return token.Value switch
            {
                "(" => Open("[", "]"),
                ")" => closers.TryPop(out string? closer) ? closer : ")",
                "True" => "true",
                "False" => "false",
                "None" => "null",
                "NaN" or "nan" or "Infinity" or "inf" or "-Infinity" or "-inf" => $"\"{token.Value}\"",
                _ => token.Value,
            };
        }

        string Open(string opener, string closer)
        {
            closers.Push(closer);
            return opener;
        }
    }

    private static string EscapeForJson(Match escape) =>
        escape.Value switch
        {
            "\"" => "\\\"",
            "\\'" => "'",
            _ => escape.Value,
        };

    // A key is a number or a tuple of bits, before a colon. Words are matched whole so that no digit in one is a key.
    [GeneratedRegex(
        """
            "(?>[^"\\\n]+|\\.)*"?
            | '(?<quoted>(?>[^'\\\n]+|\\.)*)'?
            | (?<key> \d\w* | np\.u?int\d+\(\d+\) | \((?>np\.u?int\d+\([01]\)|[01,\ ])+\) ) (?=\ *:)
            | (?<wrapper> Counter | Counts | array | np\.\w+ ) \(
            | -Infinity | -inf | \w+ | [()]
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Token();

    [GeneratedRegex("""\\.|"{1}""")]
    private static partial Regex Escape();

    [GeneratedRegex(@"np\.\w+")]
    private static partial Regex NumpyType();
}

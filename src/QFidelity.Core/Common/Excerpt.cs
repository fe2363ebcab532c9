namespace QFidelity;

/// <summary>Quotes a user's text in a message.</summary>
internal static class Excerpt
{
    private const int Length = 40;

    /// <summary>The text in quotes, cut short and without control characters.</summary>
    public static string Of(ReadOnlySpan<char> text)
    {
        string shown = text.Length > Length ? $"{text[..Length]}..." : text.ToString();
        return $"'{string.Concat(shown.Select(c => char.IsControl(c) ? ' ' : c))}'";
    }
}

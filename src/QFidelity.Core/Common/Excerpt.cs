namespace QFidelity;

/// <summary>Shortens what a message quotes.</summary>
internal static class Excerpt
{
    private const int Length = 40;
    private const int ListedItems = 5;

    /// <summary>A user's text in quotes, cut short and without control characters.</summary>
    public static string Of(ReadOnlySpan<char> text)
    {
        string shown = text.Length > Length ? $"{text[..Length]}..." : text.ToString();
        return $"'{string.Concat(shown.Select(c => char.IsControl(c) ? ' ' : c))}'";
    }

    /// <summary>The first items of a list, and how many follow: "a, b, c, d, e and 7 more".</summary>
    /// <param name="items">Only those that are shown are read.</param>
    /// <param name="count">How many there are.</param>
    /// <param name="listed">The most to show.</param>
    public static string List(IEnumerable<string> items, double count, int listed = ListedItems)
    {
        string shown = string.Join(", ", items.Take(listed));
        return count > listed ? Invariant($"{shown} and {count - listed:N0} more") : shown;
    }

    public static string List(IReadOnlyCollection<string> items) => List(items, items.Count);
}

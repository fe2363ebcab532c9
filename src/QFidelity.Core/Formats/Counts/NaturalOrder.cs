namespace QFidelity.Formats.Counts;

/// <summary>Orders names without regard to case, and the numbers in them by value: job2 before job10.</summary>
internal sealed class NaturalOrder : IComparer<string>
{
    public static NaturalOrder Instance { get; } = new();

    public int Compare(string? x, string? y)
    {
        ReadOnlySpan<char> left = x,
            right = y;
        while (!left.IsEmpty && !right.IsEmpty)
        {
            bool numbers = char.IsAsciiDigit(left[0]) && char.IsAsciiDigit(right[0]);
            var first = left[..(numbers ? Digits(left) : 1)];
            var second = right[..(numbers ? Digits(right) : 1)];
            int order = numbers
                ? ByValue(first.TrimStart('0'), second.TrimStart('0'))
                : first.CompareTo(second, StringComparison.OrdinalIgnoreCase);
            if (order != 0)
                return order;
            left = left[first.Length..];
            right = right[second.Length..];
        }
        return left.Length != right.Length ? left.Length - right.Length : string.CompareOrdinal(x, y);
    }

    private static int Digits(ReadOnlySpan<char> text) =>
        text.IndexOfAnyExceptInRange('0', '9') is >= 0 and int end ? end : text.Length;

    private static int ByValue(ReadOnlySpan<char> first, ReadOnlySpan<char> second) =>
        first.Length != second.Length ? first.Length - second.Length : first.SequenceCompareTo(second);
}

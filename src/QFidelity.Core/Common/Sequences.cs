namespace QFidelity;

/// <summary>What LINQ lacks in .NET 8.</summary>
internal static class Sequences
{
    /// <summary>Each item with its place, from 0.</summary>
    public static IEnumerable<(int Index, T Item)> Indexed<T>(this IEnumerable<T> items) =>
        items.Select((item, index) => (index, item));
}

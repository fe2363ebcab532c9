using System.Runtime.InteropServices;

namespace QFidelity;

internal static class Totals
{
    /// <summary>The sum of the amounts of each key. Keys are listed in the order in which they first appear.</summary>
    public static Dictionary<TKey, long> Of<T, TKey>(
        IEnumerable<T> items,
        Func<T, TKey> key,
        Func<T, long> amount,
        Work work
    )
        where TKey : notnull
    {
        Dictionary<TKey, long> totals = [];
        foreach (T item in items)
        {
            work.Check();
            CollectionsMarshal.GetValueRefOrAddDefault(totals, key(item), out _) += amount(item);
        }

        return totals;
    }
}

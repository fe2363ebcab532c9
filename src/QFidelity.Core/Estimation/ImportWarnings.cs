using System.Runtime.CompilerServices;

namespace QFidelity.Estimation;

/// <summary>
/// What was said while a file was read bears on every estimate from it, so it goes along with the rows.
/// </summary>
internal static class ImportWarnings
{
    // The warnings stay beside a row and not in it: they are no column of a table, and no part of its equality.
    private static readonly ConditionalWeakTable<CountRow, List<string>> OfRow = [];

    /// <summary>Reads rows, and notes with each the warnings raised meanwhile.</summary>
    public static IReadOnlyList<CountRow> Keep(Action<string> warn, Func<Action<string>, IReadOnlyList<CountRow>> read)
    {
        List<string> heard = [];
        IReadOnlyList<CountRow> rows = read(Hear);
        foreach (CountRow row in heard.Count > 0 ? rows : [])
            OfRow.AddOrUpdate(row, heard);
        return rows;

        void Hear(string warning)
        {
            heard.Add(warning);
            warn(warning);
        }
    }

    public static IReadOnlyList<string> Of(CountRow row) => OfRow.TryGetValue(row, out var warnings) ? warnings : [];
}

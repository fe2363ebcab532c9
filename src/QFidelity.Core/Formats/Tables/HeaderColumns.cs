namespace QFidelity.Formats.Tables;

/// <summary>The columns of a header while their roles are being settled.</summary>
internal sealed class HeaderColumns(Column[] all, TableSource source)
{
    public Column[] All => all;

    public TableSample Sample => field ??= new TableSample(source.Ahead());

    /// <summary>The columns that tell one setting from another.</summary>
    public List<Column> Setting =>
        [
            .. all.Where(column =>
                column.Role is ColumnRole.Preparation or ColumnRole.Basis or ColumnRole.Readout or ColumnRole.Pass
            ),
        ];

    /// <summary>A preparation that could not as well be a number or an outcome.</summary>
    public static bool IsPlainPreparation(string cell) =>
        TableOutcome.Bits(cell) is null
        && TableNumbers.Roughly(cell) is null
        && PreparationText.TryNormalize(cell, out _);

    public List<Column> With(ColumnRole role) => [.. all.Where(column => column.Role == role)];

    public bool Has(ColumnRole role) => Array.Exists(all, column => column.Role == role);

    public void Recast(ColumnRole from, ColumnRole to) => With(from).ForEach(column => column.Role = to);

    /// <summary>
    /// Leaves a role to one column, or to one for each qubit. A plain name wins over those of single qubits, and those
    /// over a name with other uses. The others are not read.
    /// </summary>
    public void KeepOne(ColumnRole role, string noun)
    {
        static int Rank(Column column)
        {
            if (column.Qubit is not null)
                return column.IsWeak ? 2 : 1;
            return column.IsWeak ? 3 : 0;
        }

        List<Column> rivals = With(role);
        if (rivals.Count < 2)
            return;
        int best = rivals.Min(Rank);
        foreach (Column loser in rivals.Where(column => Rank(column) > best))
            loser.Role = ColumnRole.Unknown;
        foreach (var alike in With(role).GroupBy(column => column.Qubit).Where(alike => alike.Count() > 1))
            throw Rivals([.. alike], noun);
    }

    public QFidelityException Rivals(List<Column> rivals, string noun) =>
        source.Invalid($"both {rivals[0]} and {rivals[1]} could be the {noun} column. Rename or remove one.");
}

using System.Runtime.InteropServices;

namespace QFidelity.Simulation;

/// <summary>
/// Operators in the Pauli basis, V = Σ v σ: a row for each string by <see cref="PauliString.Index"/>, and a column for
/// each operator.
/// </summary>
internal sealed class PauliTable(int qubits, int columns)
{
    private readonly double[] _values = new double[columns << 2 * qubits];

    public int Rows => 1 << 2 * qubits;

    public Span<double> this[int row] => _values.AsSpan(row * columns, columns);

    /// <summary>The rows of the strings on these qubits.</summary>
    public int[] RowsOn(IReadOnlyList<int> on) =>
        StateVector.Offsets([.. on, .. on.Select(qubit => qubits + qubit)], 2 * qubits);

    /// <summary>The rows of the strings that have I on these qubits.</summary>
    public IEnumerable<int> RowsOff(IReadOnlyList<int> on)
    {
        int mask = RowsOn(on)[^1];
        for (int row = 0; row < Rows; row = ((row | mask) + 1) & ~mask)
            yield return row;
    }

    /// <summary>Moves the operators from after a channel to before it.</summary>
    /// <param name="transfer">The channel.</param>
    /// <param name="on">Its qubits.</param>
    /// <param name="depolarizing">Follows it on the same qubits, and so shrinks every string there but I.</param>
    /// <param name="spared">The columns where neither happens.</param>
    public void PullBack(PauliTransfer transfer, IReadOnlyList<int> on, double depolarizing = 0, int[]? spared = null)
    {
        int[] rows = RowsOn(on);
        var before = new PauliTable(on.Count, columns);
        foreach (int rest in RowsOff(on))
        {
            // Clifford gates leave most rows empty.
            if (AreEmpty(rest, rows))
                continue;

            for (int local = 0; local < rows.Length; local++)
            {
                this[rest | rows[local]].CopyTo(before[local]);
                this[rest | rows[local]].Clear();
            }

            foreach (var (from, to, factor) in transfer.Entries)
                RealVector.AddScaled(
                    this[rest | rows[to]],
                    from == 0 ? factor : (1 - depolarizing) * factor,
                    before[from]
                );

            for (int local = 0; spared is not null && local < rows.Length; local++)
            {
                foreach (int column in spared)
                    this[rest | rows[local]][column] = before[local][column];
            }
        }
    }

    /// <summary>Whether some rows, each combined with the same string elsewhere, hold only zeros.</summary>
    public bool AreEmpty(int rest, int[] rows)
    {
        foreach (int row in rows)
        {
            if (MemoryMarshal.Cast<double, long>(this[rest | row]).ContainsAnyExcept(0))
                return false;
        }

        return true;
    }
}

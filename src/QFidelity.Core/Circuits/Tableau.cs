using System.Numerics;

namespace QFidelity.Circuits;

/// <summary>
/// Signed Pauli strings stored by qubit, so that a Clifford gate updates 64 of them with each word operation.
/// </summary>
internal sealed class Tableau
{
    private readonly ulong[][] _x;
    private readonly ulong[][] _z;
    private readonly ulong[] _negative;
    private readonly int _rows;

    public Tableau(int qubits, IReadOnlyList<PauliString> rows)
    {
        _rows = rows.Count;
        _x = [.. Enumerable.Range(0, qubits).Select(_ => Bits.Zeros(_rows))];
        _z = [.. Enumerable.Range(0, qubits).Select(_ => Bits.Zeros(_rows))];
        _negative = Bits.Zeros(_rows);
        for (int row = 0; row < _rows; row++)
        {
            foreach (int qubit in Bits.Ones(rows[row].X))
                Bits.Flip(_x[qubit], row);
            foreach (int qubit in Bits.Ones(rows[row].Z))
                Bits.Flip(_z[qubit], row);
            Bits.Set(_negative, row, rows[row].Negative);
        }
    }

    /// <summary>Z on each measured qubit: what a circuit reads at its end.</summary>
    public static Tableau Readout(Circuit circuit) =>
        new(circuit.Qubits, [.. circuit.Measured.Select(qubit => new PauliString(circuit.Qubits) { [qubit] = 'Z' })]);

    /// <summary>
    /// The rows that hold X or Y on this qubit, packed. They are the ones that a Z there flips. Do not change it.
    /// </summary>
    public ulong[] XColumn(int qubit) => _x[qubit];

    /// <summary>
    /// The rows that hold Z or Y on this qubit, packed. They are the ones that an X there flips. Do not change it.
    /// </summary>
    public ulong[] ZColumn(int qubit) => _z[qubit];

    public PauliString Row(int row)
    {
        var pauli = new PauliString(_x.Length) { Negative = Bits.Get(_negative, row) };
        for (int qubit = 0; qubit < _x.Length; qubit++)
        {
            pauli.X[qubit >> 6] |= (_x[qubit][row >> 6] >> row & 1) << qubit;
            pauli.Z[qubit >> 6] |= (_z[qubit][row >> 6] >> row & 1) << qubit;
        }

        return pauli;
    }

    /// <summary>Every row, in time that follows the letters other than I.</summary>
    public PauliString[] Rows(Work work)
    {
        PauliString[] rows =
        [
            .. Enumerable
                .Range(0, _rows)
                .Select(row => new PauliString(_x.Length) { Negative = Bits.Get(_negative, row) }),
        ];
        for (int qubit = 0; qubit < _x.Length; qubit++)
        {
            work.Check();
            foreach (int row in Bits.Ones(_x[qubit]))
                Bits.Flip(rows[row].X, qubit);
            foreach (int row in Bits.Ones(_z[qubit]))
                Bits.Flip(rows[row].Z, qubit);
        }

        return rows;
    }

    /// <summary>The rows that do not commute with this string, packed.</summary>
    public ulong[] Anticommuting(PauliString pauli)
    {
        ulong[] rows = Bits.Zeros(_rows);
        foreach (int qubit in Bits.Ones(pauli.X))
            Bits.Xor(rows, _z[qubit]);
        foreach (int qubit in Bits.Ones(pauli.Z))
            Bits.Xor(rows, _x[qubit]);
        return rows;
    }

    /// <summary>Moves every row from after a Clifford gate to before it: P → U†PU.</summary>
    public void PullBack(Gate gate, int[] qubits)
    {
        var images = CliffordGate.Of(gate)!.Images;
        int width = 2 * qubits.Length;

        // Column i is bit i of a string's index on the gate's qubits.
        var columns = new ulong[width][];
        for (int at = 0; at < qubits.Length; at++)
            (columns[width - 1 - at], columns[qubits.Length - 1 - at]) = (_x[qubits[at]], _z[qubits[at]]);

        Span<ulong> before = stackalloc ulong[width];
        for (int word = 0; word < _negative.Length; word++)
        {
            ulong touched = 0;
            for (int bit = 0; bit < width; bit++)
            {
                touched |= before[bit] = columns[bit][word];
                columns[bit][word] = 0;
            }

            // Each turn moves all the rows that hold the same letters here as the first row not yet moved.
            while (touched != 0)
            {
                (int first, int index, ulong alike) = (BitOperations.TrailingZeroCount(touched), 0, touched);
                for (int bit = 0; bit < width; bit++)
                {
                    bool set = (before[bit] >> first & 1) != 0;
                    (index, alike) = (index | (set ? 1 << bit : 0), alike & (set ? before[bit] : ~before[bit]));
                }

                var (image, negative) = images[index];
                for (; image != 0; image &= image - 1)
                    columns[BitOperations.TrailingZeroCount(image)][word] |= alike;
                _negative[word] ^= negative ? alike : 0;
                touched &= ~alike;
            }
        }
    }
}

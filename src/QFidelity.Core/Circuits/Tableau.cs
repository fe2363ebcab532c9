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

    /// <summary>So many rows, each the identity.</summary>
    public Tableau(int qubits, int rows)
    {
        _rows = rows;
        _x = [.. Enumerable.Range(0, qubits).Select(_ => Bits.Zeros(rows))];
        _z = [.. Enumerable.Range(0, qubits).Select(_ => Bits.Zeros(rows))];
        _negative = Bits.Zeros(rows);
    }

    public Tableau(int qubits, IReadOnlyList<PauliString> rows)
        : this(qubits, rows.Count)
    {
        for (int row = 0; row < _rows; row++)
        {
            foreach (int qubit in Bits.Ones(rows[row].X))
                Bits.Flip(_x[qubit], row);
            foreach (int qubit in Bits.Ones(rows[row].Z))
                Bits.Flip(_z[qubit], row);
            Bits.Set(_negative, row, rows[row].Negative);
        }
    }

    public int Qubits => _x.Length;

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
    public PauliString[] Rows(Work work) => Rows([.. Enumerable.Range(0, _x.Length)], work);

    /// <summary>The same with the letters on these qubits alone, in that order.</summary>
    public PauliString[] Rows(int[] qubits, Work work)
    {
        var rows = new PauliString[_rows];
        for (int row = 0; row < _rows; row++)
            rows[row] = new PauliString(qubits.Length) { Negative = Bits.Get(_negative, row) };
        for (int place = 0; place < qubits.Length; place++)
        {
            work.Check();
            foreach (int row in Bits.Ones(_x[qubits[place]]))
                Bits.Flip(rows[row].X, place);
            foreach (int row in Bits.Ones(_z[qubits[place]]))
                Bits.Flip(rows[row].Z, place);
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

    /// <summary>Multiplies one row by a string that commutes with it.</summary>
    public void Multiply(int row, PauliString factor)
    {
        ulong[] rows = Bits.Zeros(_rows);
        Bits.Flip(rows, row);
        Multiply(rows, factor);
    }

    /// <summary>
    /// Multiplies these rows, packed, by a string that commutes with each. Do not pass a column itself.
    /// </summary>
    public void Multiply(ulong[] rows, PauliString factor)
    {
        int[] support = [.. Bits.Ones(factor.Support)];
        for (int word = 0; word < rows.Length; word++)
        {
            if (rows[word] != 0)
                MultiplyWord(word, rows[word], factor, support);
        }
    }

    /// <summary>Moves every row from after a Clifford gate to before it: P → U†PU.</summary>
    public void PullBack(Gate gate, int[] qubits)
    {
        var images = CliffordGate.Of(gate)!.Images;
        int width = 2 * qubits.Length;

        // Column i is bit i of a string's index on the gate's qubits.
        var columns = new ulong[width][];
        for (int at = 0; at < qubits.Length; at++)
        {
            columns[width - 1 - at] = _x[qubits[at]];
            columns[qubits.Length - 1 - at] = _z[qubits[at]];
        }

        Span<ulong> before = stackalloc ulong[width];
        for (int word = 0; word < _negative.Length; word++)
        {
            ulong touched = 0;
            for (int bit = 0; bit < width; bit++)
            {
                before[bit] = columns[bit][word];
                touched |= before[bit];
                columns[bit][word] = 0;
            }

            // Each turn moves all the rows that hold the same letters here as the first row not yet moved.
            while (touched != 0)
            {
                int firstRow = BitOperations.TrailingZeroCount(touched);
                int index = 0;
                ulong alike = touched;
                for (int bit = 0; bit < width; bit++)
                {
                    bool isSet = (before[bit] >> firstRow & 1) != 0;
                    index |= isSet ? 1 << bit : 0;
                    alike &= isSet ? before[bit] : ~before[bit];
                }

                PauliImage image = images[index];
                for (int bitsLeft = image.Index; bitsLeft != 0; bitsLeft &= bitsLeft - 1)
                    columns[BitOperations.TrailingZeroCount(bitsLeft)][word] |= alike;
                if (image.Negative)
                    _negative[word] ^= alike;
                touched &= ~alike;
            }
        }
    }

    private void MultiplyWord(int word, ulong rows, PauliString factor, int[] support)
    {
        // Two different letters multiply with i in the order X, Y, Z, X, and with −i against it. The two low bits of
        // each row's number of quarter turns are counted side by side.
        ulong ones = 0;
        ulong twos = factor.Negative ? rows : 0;
        foreach (int qubit in support)
        {
            ulong x = _x[qubit][word];
            ulong z = _z[qubit][word];
            ulong factorX = Bits.Get(factor.X, qubit) ? rows : 0;
            ulong factorZ = Bits.Get(factor.Z, qubit) ? rows : 0;
            ulong differ = (x & factorZ) ^ (z & factorX);
            ulong backwards = factor[qubit] switch
            {
                'X' => x & z,
                'Y' => ~x & z,
                _ => x & ~z,
            };
            twos ^= differ & (ones ^ backwards);
            ones ^= differ;
            _x[qubit][word] = x ^ factorX;
            _z[qubit][word] = z ^ factorZ;
        }

        _negative[word] ^= twos;
    }
}

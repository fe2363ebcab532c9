namespace QFidelity.Simulation;

/// <summary>
/// The layout of a bit vector with a row for all that a Clifford piece can be asked: each outcome bit, then X on each
/// output, then Y, then Z. Each of the four stretches starts on a new word.
/// </summary>
internal readonly record struct Frame(int OutcomeBits, int Outputs)
{
    public int Words => OutcomeWords + 3 * OutputWords;

    /// <summary>The rows, with any that only fill up a word.</summary>
    public int Rows => Outputs == 0 ? OutcomeBits : 64 * Words;

    private int OutcomeWords => (OutcomeBits + 63) >> 6;

    private int OutputWords => (Outputs + 63) >> 6;

    /// <summary>The row of X, Y or Z on an output.</summary>
    public int Row(int output, char axis) => 64 * FirstWord(axis) + output;

    /// <summary>A copy of the outcome bits, and of the rows that a readout looks at.</summary>
    public Outcome Read(ulong[] rows, Readout? readout)
    {
        var bits = new BitString(rows[..OutcomeWords], OutcomeBits);
        if (readout is null)
            return new Outcome(bits);

        ulong[] final = new ulong[OutputWords];
        for (int word = 0; word < final.Length; word++)
        {
            ulong x = readout.Axes.X[word];
            ulong z = readout.Axes.Z[word];
            final[word] =
                (rows[FirstWord('X') + word] & x & ~z)
                | (rows[FirstWord('Y') + word] & x & z)
                | (rows[FirstWord('Z') + word] & ~x & z);
        }

        return new Outcome(bits, new BitString(final, Outputs));
    }

    private int FirstWord(char axis) => OutcomeWords + (axis - 'X') * OutputWords;
}

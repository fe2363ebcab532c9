namespace QFidelity.Diagnosis;

/// <summary>
/// A Pauli string of one block, held by its letters other than I so that a wide target costs little. Its retention is
/// the mean, over random eigenstates, of the eigenvalue times the outcome's reading d c_o / Σ_k c_k².
/// </summary>
internal sealed class Probe
{
    private readonly int[] _qubits;
    private readonly char[] _letters;

    private Probe(Part part, PauliString pauli, Func<Outcome, double> reading, double largest, double share)
    {
        int[] places = [.. Bits.Ones(pauli.Support)];
        (_qubits, _letters) = (
            Array.ConvertAll(places, place => part.Qubits[place]),
            Array.ConvertAll(places, place => pauli[place])
        );
        (Reading, Largest, Share) = (reading, largest, share);
    }

    /// <summary>By the whole target's outcome.</summary>
    public Func<Outcome, double> Reading { get; }

    /// <summary>No reading is larger in size.</summary>
    public double Largest { get; }

    /// <summary>
    /// For a rank-one block, Σ_k c_k² / d. It is 1 where the block's states are eigenstates of the string.
    /// </summary>
    public double Share { get; }

    /// <summary>The factor that undoes what faulty preparations take from the string.</summary>
    public double Gain(PreparationError error) => error.Select(_qubits).LargestGain;

    /// <summary>For a string in the block's support.</summary>
    public static Probe Of(Part part, string letters, Work work)
    {
        var pauli = PauliString.FromLetters(letters);
        if (part.Block is StabilizerBlock stabilizer)
        {
            ParityCheck check = stabilizer.Group(work).Match(pauli);
            var reading = Parity(part, check);
            Func<Outcome, double>[] rules = [.. stabilizer.Group(work).Dependencies.Select(rule => Parity(part, rule))];
            return new(
                part,
                pauli,
                rules.Length == 0 ? reading : outcome => rules.All(rule => rule(outcome) > 0) ? reading(outcome) : 0,
                1,
                1
            );
        }

        var coefficient = part.Block.Coefficient(letters, work);
        double[] values =
        [
            .. Enumerable
                .Range(0, 1 << part.Bits.Length)
                .Select(number => coefficient(Outcome.FromNumber(number, part.Bits.Length))),
        ];
        double share = Math.ScaleB(values.Sum(value => value * value), -part.Qubits.Length);
        return new(part, pauli, outcome => values[Number(part, outcome)] / share, values.Max(Math.Abs) / share, share);
    }

    /// <summary>For the generator that one bit of a stabilizer block reads.</summary>
    public static Probe OfBit(Part part, int bit)
    {
        PauliString generator = ((StabilizerBlock)part.Block).Generators[bit];
        ulong[] only = Bits.Zeros(part.Bits.Length);
        Bits.Flip(only, bit);
        return new(part, generator, Parity(part, new ParityCheck(generator, only)), 1, 1);
    }

    /// <summary>The number of a small part's own outcome, from the whole target's.</summary>
    public static int Number(Part part, Outcome outcome)
    {
        int number = 0;
        foreach (int bit in part.Bits)
            number = number << 1 | (outcome.Bits[bit] ? 1 : 0);
        return number;
    }

    /// <summary>The string on all of the target's qubits.</summary>
    public string Letters(int qubits)
    {
        char[] whole = [.. Enumerable.Repeat('I', qubits)];
        Bits.Place(new string(_letters), _qubits, whole);
        return new string(whole);
    }

    /// <summary>±1, or 0 if the preparation is no eigenstate of the string.</summary>
    public int Eigenvalue(Preparation preparation)
    {
        int value = 1;
        for (int at = 0; at < _qubits.Length && value != 0; at++)
            value *=
                preparation.Axes[_qubits[at]] != _letters[at] ? 0
                : preparation.Signs[_qubits[at]] ? -1
                : 1;
        return value;
    }

    private static Func<Outcome, double> Parity(Part part, ParityCheck check)
    {
        int[] bits = [.. Bits.Ones(check.OutcomeBits).Select(bit => part.Bits[bit])];
        return outcome =>
        {
            bool odd = check.Pauli.Negative;
            foreach (int bit in bits)
                odd ^= outcome.Bits[bit];
            return odd ? -1 : 1;
        };
    }
}

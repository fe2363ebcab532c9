namespace QFidelity.Diagnosis;

/// <summary>
/// A Pauli string of one block, held by its letters other than I so that a wide target costs little. Its retention is
/// the mean, over random eigenstates, of the eigenvalue times the outcome's reading d c_o / Σ_k c_k², with c_k = tr(P_k
/// σ).
/// </summary>
internal sealed class Probe
{
    /// <summary>The target's qubits on which the string has a letter.</summary>
    private readonly int[] _qubits;
    private readonly char[] _letters;

    private Probe(Part part, PauliString pauli, Func<Outcome, double> reading)
    {
        int[] places = [.. Bits.Ones(pauli.Support)];
        _qubits = Array.ConvertAll(places, place => part.Qubits[place]);
        _letters = Array.ConvertAll(places, place => pauli[place]);
        Reading = reading;
    }

    /// <summary>By the whole target's outcome.</summary>
    public Func<Outcome, double> Reading { get; }

    /// <summary>No reading is larger in size.</summary>
    public double LargestReading { get; private init; } = 1;

    /// <summary>For a rank-one block, whether its states are eigenstates of the string.</summary>
    public bool IsFixedByOutcome { get; private init; } = true;

    /// <summary>For a string in the block's support.</summary>
    public static Probe Of(Part part, string letters, Work work) =>
        part.Block is StabilizerBlock block ? OfGroup(part, block.Group(work), letters) : OfDense(part, letters, work);

    /// <summary>For the generator that one bit of a stabilizer block reads.</summary>
    public static Probe OfBit(Part part, int bit)
    {
        PauliString generator = ((StabilizerBlock)part.Block).Generators[bit];
        ulong[] onlyThatBit = Bits.Zeros(part.Bits.Length);
        Bits.Flip(onlyThatBit, bit);
        return new Probe(part, generator, Parity(part, new ParityCheck(generator, onlyThatBit)));
    }

    /// <summary>The factor that undoes what faulty preparations take from the string.</summary>
    public double Gain(PreparationError error) => error.Select(_qubits).LargestGain;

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
        bool isNegative = false;
        for (int place = 0; place < _qubits.Length; place++)
        {
            if (preparation.Axes[_qubits[place]] != _letters[place])
                return 0;
            isNegative ^= preparation.Signs[_qubits[place]];
        }

        return isNegative ? -1 : 1;
    }

    /// <summary>An outcome on which repeated checks disagree has the projector 0, and so the reading 0.</summary>
    private static Probe OfGroup(Part part, Echelon group, string letters)
    {
        var pauli = PauliString.FromLetters(letters);
        Func<Outcome, double> parity = Parity(part, group.Match(pauli));
        Func<Outcome, double>[] rules = [.. group.Dependencies.Select(rule => Parity(part, rule))];
        if (rules.Length == 0)
            return new Probe(part, pauli, parity);
        return new Probe(part, pauli, outcome => rules.All(rule => rule(outcome) > 0) ? parity(outcome) : 0);
    }

    private static Probe OfDense(Part part, string letters, Work work)
    {
        int bits = part.Bits.Length;
        var outcomes = Enumerable.Range(0, 1 << bits).Select(number => Outcome.FromNumber(number, bits));
        double[] coefficients = [.. outcomes.Select(part.Block.Coefficient(letters, work))];

        // Σ_k c_k² / d.
        double share = Math.ScaleB(coefficients.Sum(value => value * value), -part.Qubits.Length);
        return new Probe(part, PauliString.FromLetters(letters), outcome =>
            coefficients[part.NumberOf(outcome)] / share
        )
        {
            LargestReading = coefficients.Max(Math.Abs) / share,
            IsFixedByOutcome = share >= 1 - 1e-9,
        };
    }

    /// <summary>The value, ±1, that an outcome of the whole target gives a check's string.</summary>
    private static Func<Outcome, double> Parity(Part part, ParityCheck check)
    {
        int[] bits = [.. Bits.Ones(check.OutcomeBits).Select(bit => part.Bits[bit])];
        return outcome =>
        {
            bool isOdd = check.Pauli.Negative;
            foreach (int bit in bits)
                isOdd ^= outcome.Bits[bit];
            return isOdd ? -1 : 1;
        };
    }
}

namespace QFidelity.Simulation;

/// <summary>
/// What happens to outcome bits once the circuit is over: flips of neighbours together, then of each alone.
/// </summary>
/// <param name="errors">Each bit's own errors.</param>
/// <param name="pairChance">The chance that two neighbouring bits flip together, for each such pair.</param>
internal sealed class ReadoutNoise(Misreading[] errors, double pairChance = 0)
{
    private readonly RareEvents _candidates = new(errors.Select(error => error.Largest));

    public IReadOnlyList<Misreading> Errors => errors;

    public double PairChance => pairChance;

    public bool IsPerfect { get; } = pairChance == 0 && Array.TrueForAll(errors, error => error.IsNone);

    public bool IsSymmetric { get; } = Array.TrueForAll(errors, error => error.IsSymmetric);

    /// <summary>Turns the chances of the true outcomes into those of the outcomes read.</summary>
    /// <param name="chances">
    /// By a number whose highest bits are the outcome. Any bits below those are left alone.
    /// </param>
    public void Apply(Span<double> chances)
    {
        for (int second = 1; second < errors.Length && pairChance > 0; second++)
        {
            int lower = chances.Length >> (second + 1);
            Exchange(chances, lower | lower << 1, new Misreading(pairChance, pairChance));
        }

        ApplyAlone(chances);
    }

    /// <summary>The same for each bit's own errors only.</summary>
    public void ApplyAlone(Span<double> chances)
    {
        for (int bit = 0; bit < errors.Length; bit++)
        {
            if (!errors[bit].IsNone)
                Exchange(chances, chances.Length >> (bit + 1), errors[bit]);
        }
    }

    /// <summary>
    /// Gives one shot each bit's own errors. A bit is picked at the larger of its two chances, and then spared often
    /// enough to give the right one.
    /// </summary>
    public void ApplyAlone(ulong[] outcome, SeededRandom random)
    {
        for (int bit = _candidates.Next(0, random); bit >= 0; bit = _candidates.Next(bit + 1, random))
        {
            if (random.NextDouble() * errors[bit].Largest < errors[bit].FlipChance(Bits.Get(outcome, bit)))
                Bits.Flip(outcome, bit);
        }
    }

    /// <summary>The chance that each bit's own errors leave an outcome as it is.</summary>
    public double Survival(Outcome outcome)
    {
        double chance = 1;
        for (int bit = 0; bit < errors.Length; bit++)
            chance *= 1 - errors[bit].FlipChance(outcome.Bits[bit]);
        return chance;
    }

    /// <summary>
    /// Moves chance between each two numbers that differ by the mask, by the value of its lowest bit.
    /// </summary>
    private static void Exchange(Span<double> chances, int mask, Misreading error)
    {
        int lowest = mask & -mask;
        for (int zero = 0; zero < chances.Length; zero = (zero + lowest + 1) & ~lowest)
        {
            double ofZero = chances[zero];
            double ofOne = chances[zero ^ mask];
            chances[zero] = (1 - error.ZeroToOne) * ofZero + error.OneToZero * ofOne;
            chances[zero ^ mask] = error.ZeroToOne * ofZero + (1 - error.OneToZero) * ofOne;
        }
    }
}

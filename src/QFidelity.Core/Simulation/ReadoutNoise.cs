namespace QFidelity.Simulation;

/// <summary>Independent flips of outcome bits, each with its own chances of reading 1 for 0, and 0 for 1.</summary>
internal sealed class ReadoutNoise((double ZeroToOne, double OneToZero)[] errors)
{
    private readonly RareEvents _candidates = new(errors.Select(error => Math.Max(error.ZeroToOne, error.OneToZero)));

    public IReadOnlyList<(double ZeroToOne, double OneToZero)> Errors => errors;

    public bool IsPerfect { get; } = errors.All(error => error == (0, 0));

    /// <summary>Turns the chances of the true outcomes into those of the outcomes read.</summary>
    public void Apply(Span<double> chances)
    {
        for (int bit = 0, stride = chances.Length / 2; stride > 0 && !IsPerfect; bit++, stride /= 2)
        {
            var (up, down) = errors[bit];
            for (int low = 0; low < chances.Length; low = (low + stride + 1) & ~stride)
                (chances[low], chances[low + stride]) = (
                    (1 - up) * chances[low] + down * chances[low + stride],
                    up * chances[low] + (1 - down) * chances[low + stride]
                );
        }
    }

    /// <summary>
    /// Misreads one shot. A bit is picked at the larger of its two chances, and then spared often enough to give the
    /// right one.
    /// </summary>
    public void Apply(ulong[] outcome, SeededRandom random)
    {
        for (int bit = _candidates.Next(0, random); bit >= 0; bit = _candidates.Next(bit + 1, random))
        {
            var (up, down) = errors[bit];
            if (random.NextDouble() * Math.Max(up, down) < (Bits.Get(outcome, bit) ? down : up))
                Bits.Flip(outcome, bit);
        }
    }

    /// <summary>The chance that an outcome is read as itself.</summary>
    public double Survival(Outcome outcome)
    {
        double chance = 1;
        for (int bit = 0; bit < errors.Length; bit++)
            chance *= 1 - (outcome.Bits[bit] ? errors[bit].OneToZero : errors[bit].ZeroToOne);
        return chance;
    }
}

using MathNet.Numerics.Distributions;

namespace QFidelity;

/// <summary>
/// SplitMix64. A seed and a path of numbers name a stream, so that every setting has its own whatever the
/// thread count or the order of work. Math.NET's generators take only a 32-bit seed.
/// </summary>
internal sealed class SeededRandom : Random
{
    private const ulong Step = 0x9E3779B97F4A7C15;
    private ulong _state;

    public SeededRandom(long seed, RandomStream stream, long index = 0) =>
        _state = Mix(Mix(Mix((ulong)seed + Step) + (ulong)stream + Step) + (ulong)index + Step);

    /// <summary>Where the stream stands. Setting it carries on from where an earlier one stood.</summary>
    public long State
    {
        get => (long)_state;
        set => _state = (ulong)value;
    }

    /// <summary>A seed for a run that was given none, short enough to type again.</summary>
    public static long NewSeed() => Shared.Next();

    /// <summary>64 uniform bits.</summary>
    public ulong NextWord() => Mix(_state += Step);

    /// <summary>
    /// A binomial draw in log n steps. The median of n uniform numbers is beta-distributed, and settles the half of
    /// them that lies on its far side from <paramref name="chance"/>.
    /// </summary>
    public long NextBinomial(long trials, double chance)
    {
        long successes = 0;
        while (trials > 24 && chance > 0 && chance < 1)
        {
            long below = (trials + 1) / 2,
                above = trials + 1 - below;
            double median = Beta.Sample(this, below, above);
            if (median >= chance)
                (trials, chance) = (below - 1, chance / median);
            else
                (successes, trials, chance) = (successes + below, above - 1, (chance - median) / (1 - median));
        }

        if (chance <= 0 || chance >= 1)
            return successes + (chance >= 1 ? trials : 0);
        for (; trials > 0; trials--)
            successes += NextDouble() < chance ? 1 : 0;
        return successes;
    }

    public override double NextDouble() => (NextWord() >> 11) * (1.0 / (1UL << 53));

    public override int Next() => Next(int.MaxValue);

    public override int Next(int maxValue) => (int)Math.BigMul(NextWord(), (ulong)maxValue, out _);

    public override int Next(int minValue, int maxValue) => minValue + Next(maxValue - minValue);

    protected override double Sample() => NextDouble();

    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}

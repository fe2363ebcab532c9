using System.Runtime.InteropServices;

namespace QFidelity.Statistics.Ratios;

/// <summary>What one trial adds to the numerator and to the denominator of a ratio of means.</summary>
internal readonly record struct RatioScore(double Numerator, double Denominator)
{
    /// <summary>a − μ b. Summed over the trials, its mean is 0 at the true ratio μ.</summary>
    public double Excess(double candidate) => Numerator - candidate * Denominator;
}

/// <summary>
/// The scores of independent trials. A trial that scores (0, 0) changes nothing, and need not even be known.
/// </summary>
internal sealed class RatioTally
{
    private readonly Dictionary<RatioScore, double> _counts = [];

    /// <summary>The most that a trial's excess can fall below 0, for any candidate from 0 to 1.</summary>
    public double WorstLoss { get; private set; }

    /// <summary>The most that it can rise above 0.</summary>
    public double BestGain { get; private set; }

    public double Numerator => _counts.Sum(entry => entry.Value * entry.Key.Numerator);

    public double Denominator => _counts.Sum(entry => entry.Value * entry.Key.Denominator);

    /// <summary>Σ a / Σ b.</summary>
    public double Ratio => Numerator / Denominator;

    /// <summary>The usual estimate, √(Σ (a − μ b)²) / Σ b.</summary>
    public double StandardError => Math.Sqrt(SquaredExcess(Ratio)) / Denominator;

    /// <summary>Σ (a − μ b)².</summary>
    public double SquaredExcess(double candidate) =>
        _counts.Sum(entry => entry.Value * Math.Pow(entry.Key.Excess(candidate), 2));

    /// <summary>Notes a score that could occur. Every such score must be noted, whether or not it did.</summary>
    public void Allow(RatioScore score)
    {
        WorstLoss = Math.Max(WorstLoss, -Math.Min(score.Excess(0), score.Excess(1)));
        BestGain = Math.Max(BestGain, Math.Max(score.Excess(0), score.Excess(1)));
    }

    public void Add(RatioScore score, double count)
    {
        if (count > 0)
            CollectionsMarshal.GetValueRefOrAddDefault(_counts, score, out _) += count;
    }

    /// <summary>Σ ln(1 + λ (a − μ b)) for the stake λ. It is concave in λ, and in the candidate μ.</summary>
    public double LogWealth(double stake, double candidate)
    {
        double sum = 0;
        foreach (var (score, count) in _counts)
            sum += count * MathNet.Numerics.SpecialFunctions.Log1p(stake * score.Excess(candidate));
        return sum;
    }
}

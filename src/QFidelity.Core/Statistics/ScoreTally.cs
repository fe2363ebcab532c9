using System.Runtime.InteropServices;
using MathNet.Numerics;

namespace QFidelity.Statistics;

/// <summary>Scores and their weights: counts of shots, or a model's chances.</summary>
internal sealed class ScoreTally
{
    private readonly Dictionary<double, double> _weights = [];

    public ScoreTally() { }

    public ScoreTally(IEnumerable<(double Score, double Weight)> entries)
    {
        foreach (var (score, weight) in entries)
            Add(score, weight);
    }

    public double Total { get; private set; }

    /// <summary>The number of different scores.</summary>
    public int Distinct => _weights.Count;

    public double Mean => Sum(score => score) / Total;

    public double Variance
    {
        get
        {
            double mean = Mean;
            return Sum(score => (score - mean) * (score - mean)) / Total;
        }
    }

    public IEnumerable<(double Score, double Weight)> Entries => _weights.Select(entry => (entry.Key, entry.Value));

    public void Add(double score, double weight)
    {
        if (weight <= 0)
            return;
        CollectionsMarshal.GetValueRefOrAddDefault(_weights, score, out _) += weight;
        Total += weight;
    }

    /// <summary>Adds another tally's scores, their weights scaled to this total.</summary>
    public ScoreTally Add(ScoreTally other, double total)
    {
        foreach (var (score, weight) in other._weights)
            Add(score, weight * (total / other.Total));
        return this;
    }

    /// <summary>Σ weight · term(score).</summary>
    public double Sum(Func<double, double> term)
    {
        double sum = 0;
        foreach (var (score, weight) in _weights)
            sum += weight * term(score);
        return sum;
    }

    /// <summary>
    /// Σ weight · ln(1 + stake · (score − candidate)): what a bet on these scores adds to its log wealth.
    /// </summary>
    public double LogGrowth(double stake, double candidate)
    {
        double sum = 0;
        foreach (var (score, weight) in _weights)
            sum += weight * SpecialFunctions.Log1p(stake * (score - candidate));
        return sum;
    }

    /// <summary>Nearby scores merged at their mean: enough to plan by, never to score with.</summary>
    public ScoreTally Coarse() =>
        new(
            Entries
                .GroupBy(entry => Math.Round(32 * Math.Asinh(entry.Score)))
                .Select(bin =>
                    (
                        bin.Sum(entry => entry.Score * entry.Weight) / bin.Sum(entry => entry.Weight),
                        bin.Sum(entry => entry.Weight)
                    )
                )
        );

    /// <summary>
    /// A model of the mean score of several shots that share a random preparation. Half of a shot's variance is put
    /// down to the preparation, and repeating does not reduce that half.
    /// </summary>
    public ScoreTally Averaged(double shots)
    {
        double mean = Mean,
            spread = Math.Sqrt(0.5 + 0.5 / shots);
        return shots <= 1 ? this : new(Entries.Select(entry => (mean + spread * (entry.Score - mean), entry.Weight)));
    }
}

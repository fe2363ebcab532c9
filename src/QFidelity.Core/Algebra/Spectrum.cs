namespace QFidelity.Algebra;

/// <summary>
/// Positive values and how often each occurs, both as logarithms, since a thousand qubits overflow a double.
/// </summary>
internal sealed class Spectrum
{
    /// <summary>Values this close, relatively, are one value.</summary>
    private const double Tie = 1e-12;

    /// <summary>A product with more terms than this is not listed.</summary>
    private const int LargestProduct = 1 << 20;

    private readonly List<(double LogValue, double LogCount)> _levels = [];

    public Spectrum(IEnumerable<(double LogValue, double LogCount)> levels)
    {
        var all = levels.ToArray();
        Array.Sort(Array.ConvertAll(all, level => level.LogValue), all);
        foreach (var level in all)
        {
            if (_levels.Count > 0 && level.LogValue - _levels[^1].LogValue < Tie)
                _levels[^1] = (_levels[^1].LogValue, Logarithms.Sum(_levels[^1].LogCount, level.LogCount));
            else
                _levels.Add(level);
        }
    }

    /// <summary>The distinct values, ascending.</summary>
    public IReadOnlyList<(double LogValue, double LogCount)> Levels => _levels;

    /// <summary>The spectrum of the positive ones among these values.</summary>
    public static Spectrum Of(IEnumerable<double> values) =>
        new(values.Where(value => value > 0).Select(value => (Math.Log(value), 0.0)));

    /// <summary>All products of one value from each, or null when there are too many or a factor is null.</summary>
    public static Spectrum? Product(IEnumerable<Spectrum?> factors, Work work) =>
        factors.Aggregate(
            (a, b) =>
            {
                work.Check();
                return a is null || b is null || (long)a._levels.Count * b._levels.Count > LargestProduct
                    ? null
                    : new Spectrum(
                        a._levels.SelectMany(x =>
                            b._levels.Select(y => (x.LogValue + y.LogValue, x.LogCount + y.LogCount))
                        )
                    );
            }
        );

    /// <summary>ln Σ f(value) over all values, for an f given between logarithms.</summary>
    public double LogTotal(Func<double, double> logTerm)
    {
        double[] terms = [.. _levels.Select(level => level.LogCount + logTerm(level.LogValue))];
        double largest = terms.Max();
        return largest + Math.Log(terms.Sum(term => Math.Exp(term - largest)));
    }

    /// <summary>The Rényi entropy, in nats, of values that sum to 1. Orders 1 and infinity are limits.</summary>
    public double Entropy(double alpha)
    {
        double top = _levels[^1].LogValue;
        if (_levels.Count == 1 || double.IsPositiveInfinity(alpha))
            return -top;
        if (Math.Abs(alpha - 1) > 1e-5)
            return LogTotal(logValue => alpha * (logValue - top)) / (1 - alpha) + alpha / (1 - alpha) * top;

        // Near 1 the quotient cancels; its series is H − (α − 1) Var(ln q) / 2.
        double shannon = _levels.Sum(level => -level.LogValue * Math.Exp(level.LogValue + level.LogCount));
        double variance = _levels.Sum(level =>
            Math.Pow(level.LogValue + shannon, 2) * Math.Exp(level.LogValue + level.LogCount)
        );
        return shannon - (alpha - 1) * variance / 2;
    }
}

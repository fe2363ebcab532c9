namespace QFidelity.Statistics.Version2;

/// <summary>
/// Which strata to deal. Each must give a score to every block, so a few stray shots would allow only a few blocks, and
/// it can be cheaper to leave them out and take them at their worst.
/// </summary>
/// <param name="Thinnest">The size of the smallest stratum that is dealt.</param>
/// <param name="Width">Roughly the half-width to expect at 95%.</param>
internal readonly record struct Cutoff(long Thinnest, double Width)
{
    /// <summary>The cutoff that promises the narrowest interval. It depends on no outcome.</summary>
    public static Cutoff For(IReadOnlyList<long> sizes, Forecast forecast)
    {
        double total = sizes.Sum();
        double standardError = Math.Sqrt(forecast.Variance / total);
        double worstLoss = Math.Max(forecast.Mean - forecast.Lowest, forecast.Highest - forecast.Mean);

        var best = new Cutoff(0, double.PositiveInfinity);
        double leftOut = 0;
        foreach (long size in sizes.Order())
        {
            // One block gives 2.75 standard errors, and very many give 2.05.
            double width = (2.75 - 0.7 * AimedCost.BlockGain(size)) * standardError + leftOut * worstLoss;
            if (width < best.Width)
                best = new Cutoff(size, width);
            leftOut += size / total;
        }

        return best;
    }
}

namespace QFidelity.Statistics;

/// <summary>
/// How much is staked on each score of one block against a candidate mean μ. A stake λ makes the score h multiply the
/// wealth by 1 + λ (h − μ). It is negative in a bet that μ is too high.
/// </summary>
/// <param name="Cap">The boldest bet allowed. Alone, it is the bet.</param>
/// <param name="Pace">
/// For an aimed stake, 1 / (σ √r), where r scores of spread σ remain before the wealth should reach its goal.
/// </param>
/// <param name="Damping">
/// Turns a stake λ into λ / (1 + Damping · λ), for scores whose rare large values lose this bet.
/// </param>
internal readonly record struct Stake(Bet Cap, double Pace = double.PositiveInfinity, double Damping = 0)
{
    /// <summary>
    /// An aimed stake slows as it nears its goal and would never arrive, so it aims this far past it, in log wealth.
    /// </summary>
    private const double Overshoot = 0.05;

    /// <summary>
    /// With this a, √(2L + a²) − a is within 6% of φ(z) / Φ(z) at Φ(z) = exp(−L), for L from 0.1 to 10. That is the
    /// stake which is likeliest to gain L in log wealth from normal scores.
    /// </summary>
    private const double Bend = 0.42;

    public bool IsAimed => double.IsFinite(Pace);

    /// <summary>The size of an aimed stake, before any damping or cap.</summary>
    public static double Aimed(double pace, double shortfall) =>
        pace * (Math.Sqrt(2 * (shortfall + Overshoot) + Bend * Bend) - Bend);

    /// <summary>
    /// λ, when the log wealth is <paramref name="shortfall"/> below its goal. Its size is a concave, rising function of
    /// the shortfall, and depends on the candidate only through the cap. <see cref="Bettor"/> relies on both.
    /// </summary>
    public double Against(double candidate, double shortfall)
    {
        double cap = Cap.Fraction / (candidate - Cap.Bound);
        if (!IsAimed)
            return cap;

        double aimed = Aimed(Pace, shortfall);
        double damped = aimed / (1 + Damping * aimed);
        return Math.CopySign(Math.Min(damped, Math.Abs(cap)), cap);
    }
}

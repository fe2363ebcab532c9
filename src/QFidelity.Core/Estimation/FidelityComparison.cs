namespace QFidelity.Estimation;

/// <summary>The change in fidelity from one estimate to another, with its confidence interval.</summary>
/// <remarks>
/// Whenever both estimates' intervals hold their fidelities, the difference lies in
/// [after.Lower − before.Upper, after.Upper − before.Lower]. So the chances of a miss add up, and nothing else is
/// assumed: either run may have stopped by itself, and the two may share a plan. Adding the half-widths in quadrature
/// would be narrower, but holds only for normal errors.
/// </remarks>
public sealed class FidelityComparison
{
    internal FidelityComparison(FidelityEstimate before, FidelityEstimate after)
    {
        Before = before;
        After = after;
    }

    /// <summary>
    /// Better if the interval lies above 0, Worse if it lies below, and otherwise Undecided. Inconsistent counts decide
    /// nothing. It is text, because ConvertTo-Json would write an enum as a number.
    /// </summary>
    public string Result =>
        this switch
        {
            { Before.Consistent: false } or { After.Consistent: false } => "Undecided",
            { Lower: > 0 } => "Better",
            { Upper: < 0 } => "Worse",
            _ => "Undecided",
        };

    /// <summary>The fidelity after, less the fidelity before.</summary>
    public double Difference => After.Fidelity - Before.Fidelity;

    /// <summary>The lower end of the difference's interval.</summary>
    public double Lower => After.Lower - Before.Upper;

    /// <summary>The upper end of the difference's interval.</summary>
    public double Upper => After.Upper - Before.Lower;

    /// <summary>
    /// The interval holds the true difference with at least this chance: 0.9 for two estimates at 0.95.
    /// </summary>
    public double Confidence => Math.Max(0, Math.Round(Before.Confidence + After.Confidence - 1, 14));

    /// <summary>The earlier estimate, or the one to beat.</summary>
    public FidelityEstimate Before { get; }

    /// <summary>The estimate that is judged against it.</summary>
    public FidelityEstimate After { get; }

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant(
            $"{Result}: {Signed(Difference)} in [{Signed(Lower)}, {Signed(Upper)}] at {100 * Confidence:0.##########}%"
        );

    private string Signed(double value) => (value > 0 ? "+" : "") + After.Format(value);
}

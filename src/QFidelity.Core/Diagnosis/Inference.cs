namespace QFidelity.Diagnosis;

/// <summary>
/// Reads figures of a device off an estimate's counts, in the way that suits how their preparations were chosen.
/// </summary>
internal abstract class Inference
{
    /// <summary>Whether it can average over the inputs of other blocks, to tell of one block or bit alone.</summary>
    public virtual bool CanSplit => true;

    public static Inference For(FidelityEstimate estimate, Work work)
    {
        if (estimate.Evidence.Counts.Keys.First().Preparation.IsOwnState)
            return new OwnStateInference(estimate.Evidence, work);
        if (estimate.Protocol == FidelityEstimate.Unplanned)
            return new TableInference(estimate, work);

        var sample = new SampleInference(estimate.Evidence, work);
        return MayFavourSigns(estimate, sample, work) ? new TableInference(estimate, work) : sample;
    }

    /// <summary>
    /// For a part with a small dense block: by expected outcome, the chance of each outcome. A row that it cannot give
    /// is null.
    /// </summary>
    public abstract Figure[]?[] Matrix(Part part);

    /// <summary>The error rates of one of a part's bits.</summary>
    public virtual BitErrorRates BitErrors(Part part, int bit) => default;

    /// <summary>Null where the counts cannot give it.</summary>
    public abstract Figure? Retention(Probe probe);

    /// <summary>
    /// A fitted design favours some signs. For a stabilizer target it does so only once it has been refitted to many
    /// answers, and equal weights undo that wherever every sign has shots enough.
    /// </summary>
    private static bool MayFavourSigns(FidelityEstimate estimate, SampleInference sample, Work work)
    {
        Pvm target = estimate.Evidence.Target;
        if (estimate.Protocol != nameof(Protocol.Optimized) || !Designer.CanFit(target.Form))
            return false;
        if (!target.Form.IsStabilizer(work))
            return true;

        CountSet counts = estimate.Evidence.Counts;
        double cells = Math.ScaleB(counts.Keys.Count, target.OutcomeBits);
        return !sample.IsBalanced && counts.Shots >= SampleUnit.BalancedShots * cells;
    }
}

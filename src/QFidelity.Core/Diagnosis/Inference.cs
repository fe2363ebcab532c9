namespace QFidelity.Diagnosis;

/// <summary>
/// Reads figures of a device off an estimate's counts, in the way that suits how their preparations were chosen.
/// </summary>
internal abstract class Inference
{
    public static Inference For(FidelityEstimate estimate, Work work)
    {
        var (target, counts) = (estimate.Evidence.Target, estimate.Evidence.Counts);
        if (counts.Keys.First().Preparation.IsOwnState)
            return new OwnStateInference(estimate.Evidence, work);
        if (estimate.Protocol == FidelityEstimate.Unplanned)
            return new TableInference(estimate, work);

        // A fitted design favours some signs. For a stabilizer target it does so only once it has been refitted to many
        // answers, and equal weights undo that wherever every sign has shots enough.
        var sample = new SampleInference(estimate.Evidence, work);
        bool uneven =
            estimate.Protocol == nameof(Protocol.Optimized)
            && Designer.CanFit(target.Form)
            && (
                !target.Form.IsStabilizer(work)
                || (
                    !sample.IsBalanced
                    && counts.Shots >= Unit.BalancedShots * Math.ScaleB(counts.Keys.Count, target.OutcomeBits)
                )
            );
        return uneven ? new TableInference(estimate, work) : sample;
    }

    /// <summary>Whether it can average over the inputs of other blocks, to tell of one block or bit alone.</summary>
    public virtual bool CanSplit => true;

    /// <summary>
    /// For a part with a small dense block: by expected outcome, the chance of each outcome. A row that it cannot give
    /// is null.
    /// </summary>
    public abstract Figure[]?[] Matrix(Part part);

    /// <summary>The chances of reading 1 for 0 and 0 for 1 on one of a part's bits.</summary>
    public virtual BitErrorRates BitErrors(Part part, int bit) => default;

    public abstract Figure? Retention(Probe probe);
}

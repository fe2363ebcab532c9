using System.Runtime.CompilerServices;

namespace QFidelity.Designs;

/// <summary>Chooses the Optimized protocol's design for a target.</summary>
internal static class Designer
{
    /// <summary>
    /// Scores beyond this could not be averaged in any number of shots, and their squares would overflow.
    /// </summary>
    private const double LargestScore = 1e100;
    private const int TableQubits = 4;
    private const int TableBits = 6;
    private const int FitQubits = 3;
    private const int FitBits = 4;
    private const int FitSteps = 40;

    /// <summary>A design with more circuits must save this share of the shots.</summary>
    private const double WorthwhileSaving = 0.02;

    /// <summary>
    /// A fit for a noisier device has a narrower range of scores, which wins when there are few shots.
    /// </summary>
    private static readonly double[] FitNoise = [Design.NominalNoise, 0.3];

    /// <summary>Each block's candidates, those with the fewest circuits first.</summary>
    private static readonly ConditionalWeakTable<Block, Once<Design[]>> Known = [];

    /// <summary>
    /// The design that needs the fewest shots for an accuracy, among those within the settings allowed if any is.
    /// </summary>
    public static Design For(Pvm target, Accuracy accuracy, int? maxSettings, Work work)
    {
        if (target.Instrument is { } instrument)
            return InstrumentDesigner.For(instrument, work);
        if (target.Announced is not null)
            return EventDesign.For(target, work);

        Design[] candidates = Known.GetValue(target.Form, block => new(setup => Candidates(block, setup))).Get(work);

        Design best = candidates[0];
        double? fewestShots = null;
        foreach (Design design in candidates.Skip(1).Where(design => !(design.PreparationCount > maxSettings)))
        {
            fewestShots ??= Shots(best);
            double shots = Shots(design);
            if (shots < (1 - WorthwhileSaving) * fewestShots)
            {
                best = design;
                fewestShots = shots;
            }
        }

        return best;

        double Shots(Design design) =>
            design
                .Forecast(Design.NominalNoise, work)
                .Needs(accuracy.Precision, Accuracy.Risk(accuracy.Confidence))
                .Scores;
    }

    public static bool IsUsable(Design design) => design.Highest - design.Lowest < LargestScore;

    /// <summary>The design, or LimitExceeded if no number of shots would do.</summary>
    public static Design Usable(Design design, Pvm target)
    {
        CheckRange(design.Highest - design.Lowest, target);
        return design;
    }

    /// <summary>Throws LimitExceeded if the scores of any protocol range too widely for any number of shots.</summary>
    public static void CheckRange(double range, Pvm target)
    {
        if (!(range < LargestScore))
        {
            throw new QFidelityException(
                ErrorId.LimitExceeded,
                Invariant(
                    $"The scores of {target.Name} range over more than {LargestScore:G1}, so no number of shots "
                        + $"can estimate it. Estimate its blocks one at a time, or correct for less preparation error."
                )
            );
        }
    }

    /// <summary>Whether a table is small enough to be fitted, also while a run waits.</summary>
    public static bool CanFit(Block block) => block.Qubits <= FitQubits && block.OutcomeBits <= FitBits;

    public static bool FitsTable(Block block) => block.Qubits <= TableQubits && block.OutcomeBits <= TableBits;

    /// <summary>
    /// A block's design with no table: dense factors take their axis chances from <paramref name="axisDesign"/>.
    /// </summary>
    public static Design Plain(Block block, Func<DenseBlock, AxisDesign> axisDesign, Work work) =>
        block switch
        {
            StabilizerBlock stabilizer => new StabilizerDesign(stabilizer, PreparationError.None(block.Qubits), work),
            ProductBlock product => new ProductDesign(
                product.Factors,
                [.. product.Factors.Select(part => Plain(part.Block, axisDesign, work))]
            ),
            _ => axisDesign(block.ToDense()),
        };

    /// <summary>The same with the best axis chances, found once for equal factors.</summary>
    public static Design Plain(Block block, Work work)
    {
        Dictionary<DenseBlock, AxisDesign> shared = [];
        return Plain(
            block,
            factor => shared.GetValueOrDefault(factor) ?? (shared[factor] = AxisDesign.Optimal(factor, work)),
            work
        );
    }

    private static Design[] Candidates(Block block, Work work)
    {
        if (!FitsTable(block))
            return [Plain(block, work)];

        DenseBlock dense = block.ToDense();
        var plain = TableDesign.From(dense, AxisDesign.Optimal(dense, work));
        if (!CanFit(dense))
            return [plain];

        var fitted = FitNoise.Select(noise => Fitted(plain, noise, work)).OfType<Design>();
        return [.. fitted.Prepend(plain).OrderBy(design => design.PreparationCount)];
    }

    /// <summary>
    /// Fits on all axis strings, then again without those that the first fit hardly uses and the target does not need.
    /// </summary>
    private static TableDesign? Fitted(TableDesign plain, double noise, Work work)
    {
        DenseBlock block = plain.Block;
        int signs = 1 << block.Qubits;
        AxisString[] all = [.. AxisString.All(block.Qubits)];
        double[] uniform = [.. Enumerable.Repeat(1.0 / (all.Length * signs), all.Length * signs)];
        TableDesign? wide = TableFit.Fit(block, all, uniform, TableDesign.Answers(block, all, noise), FitSteps, work);
        if (wide is null)
            return null;

        double[][] chancesByAxes = [.. wide.Chances.Chunk(signs)];
        int[] kept =
        [
            .. Enumerable
                .Range(0, all.Length)
                .Where(at => chancesByAxes[at].Sum() > 0.05 / all.Length || plain.Axes.Contains(all[at])),
        ];
        if (kept.Length == all.Length)
            return wide;

        AxisString[] axes = Array.ConvertAll(kept, at => all[at]);
        double[] chances = [.. kept.SelectMany(at => chancesByAxes[at])];
        return TableFit.Fit(block, axes, chances, TableDesign.Answers(block, axes, noise), FitSteps / 4, work);
    }
}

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

    private static readonly ConditionalWeakTable<Block, Once<Design[]>> Known = [];

    /// <summary>
    /// The design that needs the fewest shots for an accuracy, among those within the settings allowed if any is.
    /// </summary>
    public static Design For(Pvm target, Accuracy accuracy, int? maxSettings, Work work)
    {
        Design[] candidates = Known
            .GetValue(target.Form, block =>
                new(setup => [.. Candidates(block, setup).OrderBy(design => design.PreparationCount)])
            )
            .Get(work);
        return candidates
            .Skip(1)
            .Where(design => !(design.PreparationCount > maxSettings))
            .Aggregate(candidates[0], (best, design) =>
                Shots(design) < (1 - WorthwhileSaving) * Shots(best) ? design : best
            );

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

    public static bool FitsTable(Block block) => block.Qubits <= TableQubits && block.OutcomeBits <= TableBits;

    private static IEnumerable<Design> Candidates(Block block, Work work)
    {
        if (!FitsTable(block))
        {
            Dictionary<DenseBlock, AxisDesign> shared = [];
            return
            [
                Plain(
                    block,
                    factor => shared.GetValueOrDefault(factor) ?? (shared[factor] = AxisDesign.Optimal(factor, work)),
                    work
                ),
            ];
        }

        DenseBlock dense = block.ToDense();
        var plain = TableDesign.From(dense, AxisDesign.Optimal(dense, work));
        return CanFit(dense)
            ? [plain, .. FitNoise.Select(noise => Fitted(plain, noise, work)).OfType<Design>()]
            : [plain];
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
        if (TableFit.Fit(block, all, uniform, TableDesign.Answers(block, all, noise), FitSteps, work) is not { } wide)
            return null;

        var kept = all.Zip(wide.Chances.Chunk(signs))
            .Where(axis => axis.Second.Sum() > 0.05 / all.Length || plain.Axes.Contains(axis.First))
            .ToList();
        AxisString[] axes = [.. kept.Select(axis => axis.First)];
        return axes.Length == all.Length
            ? wide
            : TableFit.Fit(
                block,
                axes,
                [.. kept.SelectMany(axis => axis.Second)],
                TableDesign.Answers(block, axes, noise),
                FitSteps / 4,
                work
            );
    }
}

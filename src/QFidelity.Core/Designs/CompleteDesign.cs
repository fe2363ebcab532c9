using System.Runtime.CompilerServices;

namespace QFidelity.Designs;

/// <summary>
/// The design for -Complete. It prepares every axis string of each block, also those that say nothing about the
/// fidelity, so that the counts determine the device. Any chances of the axis strings give unbiased scores, so the
/// interval stays valid.
/// </summary>
internal static class CompleteDesign
{
    /// <summary>
    /// The share of the shots that is spread evenly over the axis strings. The rest goes where it tells most about F.
    /// </summary>
    private const double EvenShare = 0.5;

    private static readonly ConditionalWeakTable<Pvm, Once<Design>> Known = [];

    /// <summary>
    /// The blocks that are completed one by one: the whole of a small target, and else its independent parts.
    /// </summary>
    /// <param name="target">The target.</param>
    /// <param name="subject">Who asks, for the message if the target has no such blocks.</param>
    public static IReadOnlyList<Part> Blocks(Pvm target, string subject)
    {
        target.RefuseKeptState(subject);
        if (target.Announced is not null)
            throw new QFidelityException(
                ErrorId.InvalidTarget,
                $"{subject} needs a target that announces every outcome, and {target.Name} does not."
            );
        if (target.Qubits <= Limits.CompleteQubits && Designer.FitsTable(target.Form))
            return [Part.Whole(target.Form)];

        const string Advice = "Get-PauliRetention and Get-ConfusionMatrix work at any size, without -Complete.";
        string block = $"{subject} needs small blocks. In {target.Name}, one block's";
        Limits.Check(target.Parts.Max(part => part.Qubits.Length), Limits.CompleteQubits, $"{block} qubits", Advice);
        Limits.Check(
            target.Parts.Max(part => part.Bits.Length),
            Limits.UnplannedOutcomeBits,
            $"{block} outcome bits",
            Advice
        );
        return target.Parts;
    }

    /// <param name="target">The target.</param>
    /// <param name="maxSettings">
    /// The most settings allowed, which must leave room for every preparation of a block.
    /// </param>
    /// <param name="work">Cancellation.</param>
    public static Design For(Pvm target, int? maxSettings, Work work)
    {
        IReadOnlyList<Part> blocks = Blocks(target, "-Complete");
        double needed = Math.Pow(StateGrid.States, blocks.Max(part => part.Qubits.Length));
        if (maxSettings < needed)
        {
            throw new QFidelityException(
                ErrorId.InvalidArgument,
                Invariant(
                    $"-Complete needs {needed} settings for {target.Name}, and -MaxSettings is {maxSettings}. "
                        + $"Raise it, or leave one of them out."
                )
            );
        }

        return Known.GetValue(target, _ => new(setup => Make(target, blocks, setup))).Get(work);
    }

    private static Design Make(Pvm target, IReadOnlyList<Part> blocks, Work work)
    {
        AxisDesign[] factors = [.. blocks.Select(part => AllAxes(part.Block.ToDense(), work))];
        if (blocks.Count > 1 || !Designer.FitsTable(target.Form))
            return new ProductDesign(blocks, factors);

        // The chances stay as they are. A fit of the scores alone lets the extra strings serve as control variates.
        DenseBlock block = target.Form.ToDense();
        var plain = TableDesign.From(block, factors[0]);
        if (!Designer.CanFit(block))
            return plain;

        double[][] answers = plain.Answers(Design.NominalNoise);
        TableDesign? fitted = TableFit.Fit(block, plain.Axes, plain.Chances, answers, steps: 0, work);
        return fitted?.Under(answers).Variance < 0.9 * plain.Under(answers).Variance ? fitted : plain;
    }

    private static AxisDesign AllAxes(DenseBlock block, Work work)
    {
        var optimal = AxisChances
            .Optimal(block.SquareSums(work), block.Qubits, work)
            .ToDictionary(entry => entry.Axes, entry => entry.Chance);
        AxisString[] all = [.. AxisString.All(block.Qubits)];
        AxisChance[] chances = Array.ConvertAll(all, axes => new AxisChance(
            axes,
            EvenShare / all.Length + (1 - EvenShare) * optimal.GetValueOrDefault(axes)
        ));
        return new AxisDesign(block, chances, PreparationError.None(block.Qubits), work);
    }
}

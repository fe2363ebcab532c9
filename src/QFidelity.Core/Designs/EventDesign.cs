using System.Runtime.CompilerServices;

namespace QFidelity.Designs;

/// <summary>
/// For a device that loses shots. An event is a shot that it announces. The draws have uniform signs, so they average
/// to I/d, and the scores have Σ_x p_x h_x(o) ρ_x = P_o / d with no control variate. The events are therefore
/// independent, and their mean score is
/// <code>F = Σ_{k∈A} tr(P_k V_k) / Σ_{k∈A} tr V_k,</code>
/// however the loss depends on the input. A lost shot has no score.
/// </summary>
/// <param name="target">Says which outcomes are announced.</param>
/// <param name="inner">A design with no table.</param>
internal sealed class EventDesign(Pvm target, Design inner) : Design
{
    private static readonly ConditionalWeakTable<Pvm, Once<EventDesign>> Known = [];

    public Design Inner => inner;

    public override double Lowest => inner.Lowest;

    public override double Highest => inner.Highest;

    public override double PreparationCount => inner.PreparationCount;

    public static EventDesign For(Pvm target, Work work) =>
        Known
            .GetValue(target, _ => new(setup => new EventDesign(target, Designer.Plain(ScoredBlock(target), setup))))
            .Get(work);

    /// <summary>
    /// The projectors that the scores are for. Where they can be listed, those that are not announced are left out, so
    /// that the trials go to the axes that tell about the others.
    /// </summary>
    public static Block ScoredBlock(Pvm target)
    {
        if (target.Form is not DenseBlock && !Designer.FitsTable(target.Form))
            return target.Form;

        var projectors = target.Form.ToDense().Projectors;
        return new DenseBlock(
            target.Qubits,
            [.. projectors.Select((basis, number) => IsAnnounced(target, number) ? basis : [])]
        );
    }

    public override IEnumerable<Draw> Draw(long draws, SeededRandom random, Work work) =>
        inner.Draw(draws, random, work);

    public override Scorer ScorerFor(SettingKey key, SeededRandom random, Work work)
    {
        Scorer scorer = inner.ScorerFor(key, random, work);
        return count => count.Outcome.IsLost ? [] : scorer(count);
    }

    public override IReadOnlyList<Draw> Answered(IReadOnlyList<Draw> draws, CountSet counts) =>
        [.. draws.Select(draw => draw with { Count = counts.EventsOf(draw.Key) }).Where(draw => draw.Count > 0)];

    public override ScoreTally Model(double noise, Work work) =>
        inner is AxisDesign axes
            ? axes.Model(noise, number => IsAnnounced(target, number), work)
            : inner.Model(noise, work);

    public override Design Corrected(PreparationError error, Work work) =>
        error.IsNone ? this : new EventDesign(target, inner.Corrected(error, work));

    private static bool IsAnnounced(Pvm target, int number) =>
        target.IsAnnounced(Outcome.FromNumber(number, target.OutcomeBits));
}

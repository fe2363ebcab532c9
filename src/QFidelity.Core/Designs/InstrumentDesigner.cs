using System.Runtime.CompilerServices;

namespace QFidelity.Designs;

/// <summary>
/// The design for a target that keeps its state: flows for its Clifford part, operators for any other.
/// </summary>
internal static class InstrumentDesigner
{
    private static readonly ConditionalWeakTable<Instrument, Once<Design>> Known = [];

    public static Design For(Instrument instrument, Work work) =>
        Known.GetValue(instrument, key => new(setup => Best(key, setup))).Get(work);

    /// <summary>The design of the whole, from one for each of its parts in order.</summary>
    public static Design Joined(Instrument instrument, IReadOnlyList<Design> factors) =>
        factors is [var only] ? only : new ProductDesign([.. instrument.Parts.Select(part => part.Place)], factors);

    private static Design Best(Instrument instrument, Work work)
    {
        // Equal operands of Join-Pvm are one object, and share a design.
        var designs = instrument
            .Parts.Select(part => part.Form)
            .Distinct()
            .ToDictionary(form => form, form => Best(form, work));
        return Joined(instrument, [.. instrument.Parts.Select(part => designs[part.Form])]);
    }

    private static Design Best(InstrumentForm form, Work work) =>
        form is FlowGroup flows
            ? new FlowDesign(flows, Fill.For(flows), work)
            : KrausDesign.Optimal(form.ToKraus(work), work);
}

using System.Text.Json.Nodes;

namespace QFidelity.Formats.Plans;

/// <summary>
/// The design for a target that keeps its state. Each of its "parts" has the "fills" of a design by flows, or the joint
/// "axes" and "chances" of one by operators. The scores follow from those and the target by formula.
/// </summary>
internal static class InstrumentDesignJson
{
    /// <summary>Null for a design of any other kind.</summary>
    public static JsonObject? Write(Design design)
    {
        IReadOnlyList<Design> factors = design is ProductDesign product ? product.Factors : [design];
        return factors[0] is FlowDesign or KrausDesign
            ? new() { ["parts"] = new JsonArray([.. factors.Select(WritePart)]) }
            : null;
    }

    public static Design Read(JsonItem json, Instrument instrument, Work work)
    {
        JsonItem[] parts = [.. json["parts"].Items()];
        if (parts.Length != instrument.Parts.Count)
            throw json["parts"].Expected("one design for each part of the target");
        return InstrumentDesigner.Joined(
            instrument,
            [.. parts.Zip(instrument.Parts, (own, part) => ReadPart(own, part.Form, work))]
        );
    }

    private static JsonObject WritePart(Design design)
    {
        if (design is FlowDesign flows)
            return new() { ["fills"] = JsonList.Of(flows.Fills.Select(fill => fill.Axes.Letters())) };

        IReadOnlyList<AxisChance> chances = ((KrausDesign)design).Chances;
        return new()
        {
            ["axes"] = JsonList.Of(chances.Select(entry => entry.Axes.Letters())),
            ["chances"] = JsonList.Of(chances.Select(entry => entry.Chance)),
        };
    }

    private static Design ReadPart(JsonItem json, InstrumentForm form, Work work)
    {
        if (form is FlowGroup flows)
            return new FlowDesign(
                flows,
                [.. Axes(json["fills"], form).Select(axes => new Fill(PauliString.FromLetters(axes)))],
                work
            );

        var chances = Axes(json["axes"], form)
            .Zip(json["chances"].Items(), (axes, chance) =>
                new AxisChance(AxisString.FromLetters(axes), chance.Number())
            );
        return new KrausDesign(form.ToKraus(work), [.. chances], work);
    }

    private static string[] Axes(JsonItem json, InstrumentForm form)
    {
        string[] all = [.. json.Items().Select(axes => axes.Text())];
        bool Fits(string axes) => axes.Length == form.Inputs + form.Outputs && !axes.AsSpan().ContainsAnyExcept("XYZ");
        return all.Length > 0 && Array.TrueForAll(all, Fits)
            ? all
            : throw json.Expected("an axis for each input and output");
    }
}

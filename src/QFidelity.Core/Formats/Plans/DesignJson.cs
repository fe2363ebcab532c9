using System.Text.Json.Nodes;

namespace QFidelity.Formats.Plans;

/// <summary>
/// An Optimized design inside a plan. A table stores every chance and score. Any other design stores the axis chances
/// of its dense factors, in order; its scores follow from those and the target by formula.
/// </summary>
internal static class DesignJson
{
    public static JsonObject Write(Design design) =>
        design is EventDesign events
            ? new JsonObject { ["events"] = WriteForOutcomes(events.Inner) }
            : InstrumentDesignJson.Write(design) ?? WriteForOutcomes(design);

    public static Design Read(JsonItem json, Pvm target, Work work)
    {
        if (target.Instrument is { } instrument)
            return InstrumentDesignJson.Read(json, instrument, work);
        if (json.Find("events") is { } events)
            return new EventDesign(
                target,
                Designer.Plain(EventDesign.ScoredBlock(target), InOrder(events["factors"], work), work)
            );
        return ReadForOutcomes(json, target, work);
    }

    private static JsonObject WriteForOutcomes(Design design) =>
        design is TableDesign table
            ? new()
            {
                ["axes"] = JsonList.Of(table.Axes.Select(axes => axes.Letters())),
                ["chances"] = JsonList.Of(table.Chances),
                ["scores"] = JsonList.Of(table.Scores.SelectMany(row => row)),
            }
            : new()
            {
                ["factors"] = new JsonArray([
                    .. (design is ProductDesign product ? product.Factors : [design])
                        .OfType<AxisDesign>()
                        .Select(factor => new JsonObject
                        {
                            ["axes"] = JsonList.Of(factor.Chances.Select(entry => entry.Axes.Letters())),
                            ["chances"] = JsonList.Of(factor.Chances.Select(entry => entry.Chance)),
                        }),
                ]),
            };

    private static Design ReadForOutcomes(JsonItem json, Pvm target, Work work)
    {
        if (json.Find("factors") is not { } factors)
        {
            DenseBlock block = target.Form.ToDense();
            return new TableDesign(
                block,
                [.. Axes(json)],
                [.. Numbers(json["chances"])],
                [.. Numbers(json["scores"]).Chunk(block.Projectors.Count)]
            );
        }

        // Only a complete design gives axis chances to stabilizer blocks, and it keeps them apart.
        Func<DenseBlock, AxisDesign> next = InOrder(factors, work);
        if (factors.Items().Count() > target.Parts.Count(part => part.Block is DenseBlock))
            return new ProductDesign(target.Parts, [.. target.Parts.Select(part => next(part.Block.ToDense()))]);
        return Designer.Plain(target.Form, next, work);
    }

    /// <summary>Gives each block that it is called with the next stored factor's axis chances.</summary>
    private static Func<DenseBlock, AxisDesign> InOrder(JsonItem factors, Work work)
    {
        var rest = new Queue<JsonItem>(factors.Items());
        return block =>
        {
            JsonItem factor = rest.Dequeue();
            var chances = Axes(factor).Zip(Numbers(factor["chances"]), (axes, chance) => new AxisChance(axes, chance));
            return new AxisDesign(block, [.. chances], PreparationError.None(block.Qubits), work);
        };
    }

    private static IEnumerable<AxisString> Axes(JsonItem json) =>
        json["axes"].Items().Select(axes => AxisString.FromLetters(axes.Text()));

    private static IEnumerable<double> Numbers(JsonItem json) => json.Items().Select(number => number.Number());
}

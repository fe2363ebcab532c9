using System.Text.Json.Nodes;

namespace QFidelity.Formats.Plans;

/// <summary>
/// An Optimized design inside a plan. A table stores every chance and score. Any other design stores the axis chances
/// of its dense factors, in order; its scores follow from those and the target by formula.
/// </summary>
internal static class DesignJson
{
    public static JsonObject Write(Design design) => InstrumentDesignJson.Write(design) ?? WriteForOutcomes(design);

    public static Design Read(JsonItem json, Pvm target, Work work) =>
        target.Instrument is { } instrument
            ? InstrumentDesignJson.Read(json, instrument, work)
            : ReadForOutcomes(json, target, work);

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

        var rest = new Queue<JsonItem>(factors.Items());

        // Only a complete design gives axis chances to stabilizer blocks, and it keeps them apart.
        if (rest.Count > target.Parts.Count(part => part.Block is DenseBlock))
            return new ProductDesign(target.Parts, [.. target.Parts.Select(part => Next(part.Block.ToDense()))]);
        return Designer.Plain(target.Form, Next, work);

        AxisDesign Next(DenseBlock block)
        {
            JsonItem factor = rest.Dequeue();
            var chances = Axes(factor).Zip(Numbers(factor["chances"]), (axes, chance) => new AxisChance(axes, chance));
            return new AxisDesign(block, [.. chances], PreparationError.None(block.Qubits), work);
        }
    }

    private static IEnumerable<AxisString> Axes(JsonItem json) =>
        json["axes"].Items().Select(axes => AxisString.FromLetters(axes.Text()));

    private static IEnumerable<double> Numbers(JsonItem json) => json.Items().Select(number => number.Number());
}

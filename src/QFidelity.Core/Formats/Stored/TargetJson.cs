using System.Numerics;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace QFidelity.Formats.Stored;

/// <summary>
/// A target, alone in a file or inside a plan, a checkpoint or a device. "sources" lists the operands of its tensor
/// product, each a "circuit" with its "ancillas", "generators", or "states". Since version 2 a circuit may measure in
/// mid-circuit and be a "repeatBlock", and a source that keeps its state has "outputs".
/// </summary>
internal static class TargetJson
{
    private static readonly StoredFormat Format = new("target", 2);

    public static JsonNode Write(Pvm target)
    {
        // What is written must be small enough to read back.
        double amplitudes = target.Sources.Sum(source => Math.Pow(source.Basis?.States.Count ?? 0, 2));
        Limits.Check(
            amplitudes * VectorJson.AmplitudeBytes * 4 / 3,
            Limits.FileBytes,
            $"The bytes of the stored states of {target.Name}",
            "Store its blocks one at a time."
        );

        JsonObject json = Format.Envelope();
        json["name"] = target.Name;
        if (target.Announces is { } announced)
            json["announces"] = JsonList.Of(announced);
        if (target.Effects is { } effects)
            json["effects"] = JsonList.Of(effects.Select(row => row.Effect));
        json["sources"] = new JsonArray([.. target.Sources.Select(source => Write(source, withLines: true))]);
        return json;
    }

    public static Pvm Read(JsonItem json, Work work)
    {
        Pvm target = ReadMeasurement(json, work);
        string[]? announced = json.Find("announces")?.Items().Select(outcome => outcome.Text()).ToArray();
        return QFidelityException.In(json.Where, () => target.Announcing(announced));
    }

    private static Pvm ReadMeasurement(JsonItem json, Work work)
    {
        Format.Check(json);
        JsonItem sources = json["sources"];
        if (!sources.Items().Any())
            throw sources.Expected("at least one source");

        // Equal operands become one object, as in Join-Pvm, so that their weights are computed once.
        Dictionary<string, TargetSource> seen = [];
        var target = new Pvm(
            json["name"].Text(),
            sources
                .Items()
                .Select(item =>
                {
                    work.Check();
                    string key = Digest.Of(item.Element.GetRawText());
                    return seen[key] = seen.GetValueOrDefault(key) ?? ReadSource(item, work);
                })
        );
        if (json.Find("effects") is not { } effects)
            return target;

        string?[] names =
        [
            .. effects.Items().Select(name => name.Element.ValueKind == JsonValueKind.Null ? null : name.Text()),
        ];
        return names.Length == Math.ScaleB(1, target.OutcomeBits)
            ? new Pvm(target.Name, target.Sources, names)
            : throw effects.Expected("one effect for each outcome");
    }

    /// <summary>
    /// A hash of the target's definition. Its name, and the comments and layout of its circuit's file, do not count.
    /// </summary>
    /// <param name="target">The target.</param>
    /// <param name="withAmplitudes">Whether the states of a basis count, bit for bit, or only their number.</param>
    public static string Fingerprint(Pvm target, bool withAmplitudes = true)
    {
        string Definition(TargetSource source) =>
            source.Basis is { } basis && !withAmplitudes
                ? Invariant($"{basis.States.Count} states{string.Join(',', (source as KeepingSource)?.Outputs ?? [])}")
                : Write(source, withLines: false).ToJsonString();

        var hashes = target.Sources.Distinct().ToDictionary(source => source, source => Digest.Of(Definition(source)));
        return Digest.Of(string.Concat(target.Sources.Select(source => hashes[source]).Concat(target.Announces ?? [])));
    }

    private static JsonObject Write(TargetSource source, bool withLines) =>
        source switch
        {
            KeepingSource keeping => Write(keeping, withLines),
            DynamicSource => WriteDynamic(source, withLines),
            BasisSource basis => new() { ["states"] = JsonList.Of(basis.States.Select(VectorJson.Encode)) },
            StabilizerSource stabilizer => new()
            {
                ["generators"] = JsonList.Of(stabilizer.Block.Generators.Select(generator => generator.ToString())),
            },
            _ => Write(source.Realization(Work.Silent)!, withLines),
        };

    private static JsonObject Write(KeepingSource source, bool withLines)
    {
        JsonObject json = source.Basis is { } basis ? Write(basis, withLines) : WriteDynamic(source, withLines);
        json["outputs"] = JsonList.Of(source.Outputs.Select(output => (long)output));
        return json;
    }

    private static JsonObject WriteDynamic(TargetSource source, bool withLines)
    {
        Wiring wiring = source.Wiring(Work.Silent)!;
        return new()
        {
            ["ancillas"] = JsonList.Of(wiring.Ancillas.Select(ancilla => (long)ancilla)),
            ["circuit"] = DynamicCircuitJson.Write(wiring.Circuit, withLines),
            ["repeatBlock"] = source.IsRepeatBlock,
        };
    }

    private static JsonObject Write(Realization realization, bool withLines) =>
        new()
        {
            ["ancillas"] = JsonList.Of(realization.Ancillas.Select(ancilla => (long)ancilla)),
            ["circuit"] = CircuitJson.Write(realization.Circuit, withLines),
        };

    private static TargetSource ReadSource(JsonItem json, Work work)
    {
        int[]? outputs = json.Find("outputs")?.Items().Select(output => output.Integer(0, Limits.Qubits)).ToArray();
        if (json.Find("states") is { } states)
        {
            Complex[][] basis = [.. states.Items().Select(VectorJson.Decode)];
            return Placed(() => Kept(BasisSource.From(basis, work)));
        }

        if (json.Find("generators") is { } generators)
        {
            string[] strings = [.. generators.Items().Select(generator => generator.Text())];
            return Placed(() => Kept(new StabilizerSource(strings, work)));
        }

        if (!DynamicCircuitJson.Recognizes(json["circuit"].Element))
        {
            Circuit plain = CircuitJson.Read(json["circuit"].Element, json.File);
            int[] named = Ancillas(plain.Qubits);
            return Placed(() => Kept(new CircuitSource(plain, named, work)));
        }

        DynamicCircuit circuit = DynamicCircuitJson.Read(json["circuit"].Element, json.File);
        int[] ancillas = Ancillas(circuit.Qubits);
        bool isRepeatBlock = json["repeatBlock"].Element.ValueKind == JsonValueKind.True;
        return Placed(() =>
            outputs is null
                ? new DynamicSource(Wiring.Of(circuit, ancillas), work) { IsRepeatBlock = isRepeatBlock }
                : new KeepingSource(Wiring.Of(circuit, ancillas), outputs, work) { IsRepeatBlock = isRepeatBlock }
        );

        int[] Ancillas(int wires) => [.. json["ancillas"].Items().Select(ancilla => ancilla.Integer(0, wires - 1))];

        TargetSource Kept(TargetSource source) =>
            outputs is null ? source : KeepingSource.Projecting(source, outputs, work);

        TargetSource Placed(Func<TargetSource> build) => QFidelityException.In(json.Where, build);
    }
}

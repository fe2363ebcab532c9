using System.Numerics;
using System.Text.Json.Nodes;

namespace QFidelity.Formats.Stored;

/// <summary>
/// A simulated device: its "target", and its "noise" by parameter name. A calibration is stored as the errors that it
/// gives this circuit, and a circuit as its instructions, so that their files are not needed again. A POVM is its
/// matrices by rows, each encoded as a target's state is.
/// </summary>
internal static class DeviceJson
{
    private static readonly StoredFormat Format = new("device", 2);

    private static readonly string[] Names =
    [
        nameof(Noise.PreparationError),
        nameof(Noise.Loss),
        nameof(Noise.Visibility),
        nameof(Noise.Circuit),
        .. NoiseTerm.All.Select(term => term.Name),
        nameof(Noise.ReadoutError),
        nameof(Noise.ReadoutErrorPerBit),
        nameof(Noise.FinalReadoutError),
        nameof(Noise.Calibration),
        nameof(Noise.Povm),
    ];

    public static JsonNode Write(SimulatedDevice device)
    {
        JsonObject json = Format.Envelope();
        json["label"] = device.Label;
        json["target"] = TargetJson.Write(device.SimulatedTarget);
        json["noise"] = Write(device.Model);
        return json;
    }

    public static SimulatedDevice Read(JsonItem json, Work work)
    {
        Format.Check(json);
        Pvm target = TargetJson.Read(json["target"], work);
        JsonItem stored = json["noise"];
        Noise noise = ReadNoise(stored, work);
        if (stored.Find(nameof(Noise.Calibration)) is { } errors)
        {
            Wiring? wiring = QFidelityException.In(stored.Where, () => noise.WiringFor(target, work));
            noise = noise with { Calibrated = ReadCalibrated(errors, wiring?.Circuit) };
        }

        string? label = json.Find("label")?.Text();
        return QFidelityException.In(stored.Where, () =>
            new SimulatedDevice(target, noise, work.Quiet) { Label = label }
        );
    }

    /// <summary>
    /// A checkpoint knows its device by this text, so members keep their order and unset ones are left out.
    /// </summary>
    private static JsonObject Write(Noise noise)
    {
        JsonObject stored = [];
        Add(nameof(Noise.PreparationError), noise.PreparationError);
        Add(nameof(Noise.Loss), noise.Loss);
        if (noise.Visibility is double visibility)
            stored[nameof(Noise.Visibility)] = visibility;
        if (noise.Circuit is { } run)
            stored[nameof(Noise.Circuit)] = new JsonObject
            {
                ["name"] = run.Name,
                ["circuit"] = DynamicCircuitJson.Write(run.Circuit, withLines: false),
            };
        foreach (NoiseTerm term in NoiseTerm.All.Where(term => term.Get(noise) != 0))
            stored[term.Name] = term.Get(noise);
        Add(nameof(Noise.ReadoutError), noise.ReadoutError);
        if (noise.ReadoutErrorPerBit is { } perBit)
            stored[nameof(Noise.ReadoutErrorPerBit)] = new JsonArray([.. perBit.Select(bit => JsonList.Of(bit))]);
        Add(nameof(Noise.FinalReadoutError), noise.FinalReadoutError);
        if (noise.Calibrated is { } errors)
            stored[nameof(Noise.Calibration)] = Write(errors);
        if (noise.Povm is { } povm)
            stored[nameof(Noise.Povm)] = new JsonArray([
                .. povm.Effects.Select(effect => Rows(effect, 1 << povm.Qubits)),
            ]);
        return stored;

        void Add(string name, double[]? chances)
        {
            if (chances is not null)
                stored[name] = JsonList.Of(chances);
        }
    }

    /// <summary>All but the calibration, which is checked against the circuit.</summary>
    private static Noise ReadNoise(JsonItem stored, Work work)
    {
        // To pass over noise of an unknown kind would give another device.
        foreach (var (name, value) in stored.Members())
        {
            if (!Names.Contains(name))
                throw value.Invalid(
                    $"{Excerpt.Of(name)} is no kind of noise that this release knows. Update QFidelity."
                );
        }

        var noise = new Noise
        {
            PreparationError = Listed(nameof(Noise.PreparationError)),
            Loss = Listed(nameof(Noise.Loss)),
            Visibility = stored.Find(nameof(Noise.Visibility))?.Number(),
            Circuit = stored.Find(nameof(Noise.Circuit)) is { } circuit ? ReadCircuit(circuit) : null,
            ReadoutError = Listed(nameof(Noise.ReadoutError)),
            ReadoutErrorPerBit = stored.Find(nameof(Noise.ReadoutErrorPerBit))?.Items().Select(Chances).ToArray(),
            FinalReadoutError = Listed(nameof(Noise.FinalReadoutError)),
            Povm = stored.Find(nameof(Noise.Povm)) is { } povm ? ReadPovm(povm, stored.Where, work) : null,
        };
        foreach (NoiseTerm term in NoiseTerm.All)
            noise = term.With(noise, stored.Find(term.Name)?.Number() ?? 0);
        return noise;

        double[]? Listed(string name) => stored.Find(name) is { } list ? Chances(list) : null;
    }

    private static DeviceCircuit ReadCircuit(JsonItem json) =>
        new(json["name"].Text(), DynamicCircuitJson.Read(json["circuit"].Element, json.File));

    private static Povm ReadPovm(JsonItem json, string where, Work work)
    {
        Complex[][][] effects = [.. json.Items().Select(rows => rows.Items().Select(VectorJson.Decode).ToArray())];
        return QFidelityException.In(where, () => Povm.From(effects, work));
    }

    private static JsonObject Write(CalibratedErrors errors) =>
        new()
        {
            ["name"] = errors.Name,
            ["physicalQubits"] = JsonList.Of(errors.PhysicalQubits.Select(qubit => (double)qubit)),
            ["steps"] = JsonList.Of(errors.Steps),
            ["zeroToOne"] = JsonList.Of(errors.Readouts.Select(readout => readout.ZeroToOne)),
            ["oneToZero"] = JsonList.Of(errors.Readouts.Select(readout => readout.OneToZero)),
        };

    private static CalibratedErrors ReadCalibrated(JsonItem json, DynamicCircuit? circuit)
    {
        if (circuit is null)
            throw json.Invalid("a calibration needs a target with a circuit. Make the device again.");

        int[] physical = [.. OneEach("physicalQubits", circuit.Qubits, "qubit").Select(qubit => qubit.Integer(0))];
        double[] steps =
        [
            .. OneEach("steps", circuit.Steps.Count(step => step is Instruction.Apply), "gate").Select(Chance),
        ];
        IEnumerable<double> zeroToOne = OneEach("zeroToOne", circuit.OutcomeBits, "outcome bit").Select(Chance);
        IEnumerable<double> oneToZero = OneEach("oneToZero", circuit.OutcomeBits, "outcome bit").Select(Chance);
        Misreading[] readouts = [.. zeroToOne.Zip(oneToZero, (up, down) => new Misreading(up, down))];
        return new CalibratedErrors(json["name"].Text(), physical, steps, readouts);

        IEnumerable<JsonItem> OneEach(string name, int count, string what) =>
            json[name].Items().Count() == count
                ? json[name].Items()
                : throw json[name].Expected(Invariant($"{count} values, one for each {what} of the circuit"));
    }

    /// <summary>The rows of Σ |w⟩⟨w|.</summary>
    private static JsonArray Rows(Complex[][] vectors, int size)
    {
        var bras = Array.ConvertAll(vectors, vector => new Orthonormal.Direction(
            Array.ConvertAll(vector, Complex.Conjugate)
        ));
        JsonArray rows = [];
        for (int index = 0; index < size; index++)
        {
            var row = new Complex[size];
            foreach (var (ket, bra) in vectors.Zip(bras))
                bra.AddTo(row, ket[index]);
            rows.Add((JsonNode)VectorJson.Encode(row));
        }

        return rows;
    }

    private static double[] Chances(JsonItem json) => [.. json.Items().Select(Chance)];

    private static double Chance(JsonItem json) =>
        json.Number() is >= 0 and <= 1 ? json.Number() : throw json.Expected("a chance from 0 to 1");
}

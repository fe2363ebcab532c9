using System.Numerics;
using System.Text.Json.Nodes;

namespace QFidelity.Formats.Stored;

/// <summary>
/// A simulated device: its "target", and its "noise" by parameter name. A calibration is stored as the errors that it
/// gives this circuit, so that its file is not needed again. A POVM is its matrices by rows, each encoded as a target's
/// state is.
/// </summary>
internal static class DeviceJson
{
    private static readonly StoredFormat Format = new("device", 2);

    private static readonly string[] Names =
    [
        nameof(Noise.PreparationError),
        .. NoiseTerm.All.Select(term => term.Name),
        nameof(Noise.ReadoutError),
        nameof(Noise.Calibration),
        nameof(Noise.Povm),
    ];

    public static JsonNode Write(SimulatedDevice device)
    {
        Noise noise = device.Model;
        JsonObject stored = [];
        if (noise.PreparationError is { } flips)
            stored[nameof(Noise.PreparationError)] = JsonList.Of(flips);
        foreach (NoiseTerm term in NoiseTerm.All.Where(term => term.Get(noise) != 0))
            stored[term.Name] = term.Get(noise);
        if (noise.ReadoutError is { } readout)
            stored[nameof(Noise.ReadoutError)] = JsonList.Of(readout);
        if (noise.Calibrated is { } errors)
            stored[nameof(Noise.Calibration)] = Write(errors);
        if (noise.Povm is { } povm)
            stored[nameof(Noise.Povm)] = new JsonArray([
                .. povm.Effects.Select(effect => Rows(effect, 1 << povm.Qubits)),
            ]);

        JsonObject json = Format.Envelope();
        json["label"] = device.Label;
        json["target"] = TargetJson.Write(device.SimulatedTarget);
        json["noise"] = stored;
        return json;
    }

    public static SimulatedDevice Read(JsonItem json, Work work)
    {
        Format.Check(json);
        Pvm target = TargetJson.Read(json["target"], work);
        JsonItem stored = json["noise"];

        // To pass over noise of an unknown kind would give another device.
        foreach (var (name, value) in stored.Members().Where(member => !Names.Contains(member.Name)))
            throw value.Invalid($"{Excerpt.Of(name)} is no kind of noise that this release knows. Update QFidelity.");

        Complex[][][]? effects = stored
            .Find(nameof(Noise.Povm))
            ?.Items()
            .Select(rows => rows.Items().Select(VectorJson.Decode).ToArray())
            .ToArray();
        var noise = new Noise
        {
            PreparationError = stored.Find(nameof(Noise.PreparationError))?.Items().Select(Chance).ToArray(),
            ReadoutError = stored.Find(nameof(Noise.ReadoutError))?.Items().Select(Chance).ToArray(),
            Calibrated = stored.Find(nameof(Noise.Calibration)) is { } errors
                ? ReadCalibrated(errors, target, work)
                : null,
            Povm = effects is null ? null : QFidelityException.In(stored.Where, () => Povm.From(effects, work)),
        };
        noise = NoiseTerm.All.Aggregate(noise, (sofar, term) =>
            term.With(sofar, stored.Find(term.Name)?.Number() ?? 0)
        );
        string? label = json.Find("label")?.Text();
        return QFidelityException.In(stored.Where, () => new SimulatedDevice(target, noise, work) { Label = label });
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

    private static CalibratedErrors ReadCalibrated(JsonItem json, Pvm target, Work work)
    {
        Circuit circuit = target.Realization(work)?.Circuit
            ?? throw json.Invalid("a calibration needs a target with a circuit. Make the device again.");
        return new(
            json["name"].Text(),
            [.. OneEach("physicalQubits", circuit.Qubits, "qubit").Select(qubit => qubit.Integer(0))],
            [.. OneEach("steps", circuit.Steps.Count, "gate").Select(Chance)],
            [
                .. OneEach("zeroToOne", target.OutcomeBits, "outcome bit")
                    .Select(Chance)
                    .Zip(OneEach("oneToZero", target.OutcomeBits, "outcome bit").Select(Chance)),
            ]
        );

        IEnumerable<JsonItem> OneEach(string name, int count, string what) =>
            json[name].Items().Count() == count
                ? json[name].Items()
                : throw json[name].Expected(Invariant($"{count} values, one for each {what} of the circuit"));
    }

    /// <summary>The rows of Σ |w⟩⟨w|.</summary>
    private static JsonArray Rows(Complex[][] vectors, int size)
    {
        Orthonormal.Direction[] bras = Array.ConvertAll(vectors, vector => new Orthonormal.Direction(
            Array.ConvertAll(vector, Complex.Conjugate)
        ));
        return new([
            .. Enumerable
                .Range(0, size)
                .Select(index =>
                {
                    var row = new Complex[size];
                    foreach (var (ket, bra) in vectors.Zip(bras))
                        bra.AddTo(row, ket[index]);
                    return (JsonNode)VectorJson.Encode(row);
                }),
        ]);
    }

    private static double Chance(JsonItem json) =>
        json.Number() is >= 0 and <= 1 ? json.Number() : throw json.Expected("a chance from 0 to 1");
}

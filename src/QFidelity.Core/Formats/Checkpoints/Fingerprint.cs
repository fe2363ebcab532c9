using System.Globalization;
using System.Numerics;
using System.Text.Json.Nodes;

namespace QFidelity.Formats.Checkpoints;

/// <summary>
/// Tells whether two targets, or two simulated devices, are the same. Whatever is exact goes into a hash. Amplitudes
/// differ between processors in their last digits, so they go into a sum with fixed random weights, which is compared
/// to within rounding.
/// </summary>
internal sealed record Fingerprint(string Hash, double AmplitudeSum)
{
    private const double Rounding = 1e-8;

    /// <summary>The target's name, and the comments and layout of its circuit's file, do not count.</summary>
    public static Fingerprint Of(Pvm target)
    {
        var states = target.Sources.SelectMany(source => source.Basis?.States ?? []);
        return new Fingerprint(TargetJson.Fingerprint(target, withAmplitudes: false), WeightedSum(states));
    }

    public static Fingerprint Of(SimulatedDevice device)
    {
        Fingerprint target = Of(device.SimulatedTarget);
        var stored = (JsonObject)DeviceJson.Write(device);
        var noise = (JsonObject)stored["noise"]!;

        double amplitudes = target.AmplitudeSum;
        if (noise.Remove(nameof(Noise.Povm), out JsonNode? effects))
        {
            using var document = JsonFile.Parse(effects!.ToJsonString(), "The device's effects");
            var rows = new JsonItem(document.RootElement, "The device's effects")
                .Items()
                .SelectMany(effect => effect.Items());
            amplitudes += WeightedSum(rows.Select(VectorJson.Decode));
        }

        foreach (string unimportant in (string[])["format", "version", "target", "label"])
            stored.Remove(unimportant);
        return new Fingerprint(Digest.Of(target.Hash + stored.ToJsonString()), amplitudes);
    }

    /// <summary>Whether text that <see cref="ToString"/> gave is of the same thing.</summary>
    public bool Matches(string recorded) =>
        recorded.Split(' ') is [string hash, string sum]
        && hash == Hash
        && double.TryParse(sum, CultureInfo.InvariantCulture, out double amplitudeSum)
        && Math.Abs(amplitudeSum - AmplitudeSum) < Rounding;

    public override string ToString() => Invariant($"{Hash} {AmplitudeSum:R}");

    private static double WeightedSum(IEnumerable<Complex[]> vectors)
    {
        var weights = new SeededRandom(0, RandomStream.Model);
        double sum = 0;
        foreach (Complex amplitude in vectors.SelectMany(vector => vector))
            sum += (weights.NextDouble() - 0.5) * amplitude.Real + (weights.NextDouble() - 0.5) * amplitude.Imaginary;
        return sum;
    }
}

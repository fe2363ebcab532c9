using System.Text.Json;

namespace QFidelity.Formats.Results;

/// <summary>
/// Qiskit's Result.to_dict(), and the quasi-distributions of its first Sampler. A key is a number whose lowest bit is
/// classical bit 0.
/// </summary>
internal static class QiskitResult
{
    public static bool Recognizes(JsonItem item) =>
        item.Find("results") is { IsArray: true } || item.Has("quasi_dists");

    public static void Read(JsonItem item, ResultReading reading)
    {
        if (item.Has("quasi_dists"))
        {
            ReadDistributions(item, reading);
            return;
        }

        string? job = item.Find("job_id")?.Element.ToString();
        int index = 0;
        foreach (JsonItem experiment in item["results"].Items())
        {
            CircuitResult result = reading.Start(experiment, ResultLabel.Of(experiment));
            result.Job = string.IsNullOrEmpty(job) ? null : Invariant($"{job} {index++}");
            if (experiment.Find("success") is not { Element.ValueKind: JsonValueKind.False })
                ReadExperiment(experiment, result, reading);
        }
    }

    private static void ReadExperiment(JsonItem experiment, CircuitResult result, ResultReading reading)
    {
        JsonItem data = experiment["data"];
        bool isClassified = experiment.Find("meas_level")?.Element.ToString() is not ("0" or "1");
        if (isClassified && data.Find("counts") is { } counts)
            reading.AddCounts(result, counts);
        else if (isClassified && data.Find("memory") is { } memory)
            reading.AddShots(result, memory, shot => shot.Text());
        else
            throw data.Invalid("there are no counts. Run circuits that measure, at meas_level 2.");

        if (experiment.Find("shots") is { IsArray: false } shots)
            result.StatedShots = shots.Count();

        // The width is that of the classical registers, written or not.
        JsonItem? header = experiment.Find("header");
        ClassicalRegister[] registers = [.. header?.Find("creg_sizes")?.Items().Select(RegisterOf) ?? []];
        int slots = header?.Find("memory_slots")?.Integer(0, Limits.DeclaredBits) ?? 0;
        result.Registers =
            registers.Length > 0
                ? registers
                : BareCounts.RegistersOf(result.Counts.Keys.FirstOrDefault() ?? "", BitOrder.Qubit0Last);
        result.Spelling = (key, width) =>
        {
            if (KeyText.IsHex(key))
                return KeyText.LowestFirst(key, slots > 0 ? slots : width, result.Where);
            string bits = OutcomeText.Bits(key)
                ?? throw result.Invalid($"{Excerpt.Of(key)} is not an outcome such as 0x3 or 011.");
            return Bits.Reversed(bits.PadLeft(slots, '0'));
        };
    }

    private static ClassicalRegister RegisterOf(JsonItem pair) =>
        pair.Items().ToList() is [var name, var size]
            ? new ClassicalRegister(name.Text(), size.Integer(0, Limits.DeclaredBits))
            : throw pair.Expected("a register's name and size");

    private static void ReadDistributions(JsonItem item, ResultReading reading)
    {
        List<JsonItem> metadata = [.. item.Find("metadata")?.Items() ?? []];
        int index = 0;
        foreach (JsonItem distribution in item["quasi_dists"].Items().Select(ResultFile.Unwrap))
        {
            JsonItem? about = index < metadata.Count ? metadata[index++] : null;
            if (about?.Has("readout_mitigation_overhead") == true)
            {
                throw distribution.Invalid(
                    "these values are mitigated, and the guarantee needs raw counts. Run with resilience_level 0.",
                    ErrorId.InvalidCounts
                );
            }

            CircuitResult result = reading.Start(distribution, ResultLabel.Of(about));
            result.StatedShots = about?.Find("shots")?.Count();
            result.Probabilities = new Probabilities(distribution);
            BareCounts.Spell(
                result,
                distribution.Members().Select(member => member.Name),
                reading,
                BitOrder.Qubit0Last
            );
        }
    }
}

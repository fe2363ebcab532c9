using System.Text.Json;

namespace QFidelity.Formats.Counts;

/// <summary>Qiskit's Result.to_dict(). A key is a number whose lowest bit is classical bit 0.</summary>
internal static class QiskitResult
{
    public static bool Recognizes(JsonItem item) => item.Find("results") is { IsArray: true };

    public static void Read(JsonItem item, CountReading reading)
    {
        string? job = item.Find("job_id")?.Element.ToString();
        foreach (var result in item["results"].Items())
        {
            var circuit = reading.StartNext(result.Where);
            circuit.Job = string.IsNullOrEmpty(job) ? null : $"{job} {result.Path[item.Path.Length..].TrimStart('.')}";
            if (result.Find("success") is { Element.ValueKind: JsonValueKind.False })
                continue;

            // The width is that of the classical registers, written or not.
            int? slots = result.Find("header")?.Find("memory_slots")?.Integer(0, Limits.DeclaredBits)
                is > 0
                    and int declared
                ? declared
                : null;
            string Outcome(string key, JsonItem place) =>
                Bits.Reversed(
                    OutcomeText.IsHex(key)
                        ? OutcomeText.FromHex(key, slots ?? reading.OutcomeBits(circuit), place)
                        : OutcomeText.Bits(key)?.PadLeft(slots ?? 0, '0')
                            ?? throw place.Invalid($"{Excerpt.Of(key)} is not an outcome such as 0x3 or 011.")
                );

            var data = result["data"];
            if (data.Find("counts") is { } counts)
            {
                foreach (var (key, count) in counts.Members())
                    reading.Add(circuit, Outcome(key, counts), count.Count());
            }
            else
            {
                foreach (
                    var shot in data.Find("memory")?.Items()
                        ?? throw data.Invalid("there are no counts. Run circuits that measure, at meas_level 2.")
                )
                    reading.Add(circuit, Outcome(shot.Text(), shot), 1);
            }
            reading.CompareShots(circuit, result.Find("shots"));
        }
    }
}

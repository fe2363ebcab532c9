using System.Text.Json;

namespace QFidelity.Formats.Counts;

/// <summary>
/// An Amazon Braket task result. Column j of a shot, or character j of a key, is the qubit measuredQubits[j].
/// </summary>
internal static class BraketResult
{
    public static bool Recognizes(JsonItem item) => item.Has("measuredQubits") || item.Has("braketSchemaHeader");

    public static void Read(JsonItem item, CountReading reading)
    {
        var measurements = item.Find("measurements") is { } listed && listed.Items().Any() ? listed : (JsonItem?)null;
        if (measurements is null && !item.Has("measurementProbabilities"))
            throw item.Invalid(
                "this Braket result holds no measurements. Run the task with shots above 0; "
                    + "for a program set, give each executable's own file.",
                ErrorId.IncompleteCounts
            );

        var circuit = reading.StartNext(item.Where);
        var task = item.Find("taskMetadata");
        circuit.Job = task?.Find("id")?.Text();
        int[] qubits = [.. item["measuredQubits"].Items().Select(qubit => qubit.Integer(0))];
        int[] columns = Columns(qubits, item["measuredQubits"], reading);
        string Outcome(string? bits, JsonItem place) =>
            bits?.Length == qubits.Length
                ? string.Concat(columns.Select(column => bits[column]))
                : throw place.Expected(Invariant($"a 0 or 1 for each of the {qubits.Length} measured qubits"));

        if (measurements is { } shots)
        {
            foreach (var shot in shots.Items())
                reading.Add(circuit, Outcome(Bits(shot), shot), 1);
            reading.CompareShots(circuit, task?.Find("shots"));
        }
        else
        {
            var histogram = item["measurementProbabilities"];
            long total = task?.Find("shots")?.Count() ?? reading.ShotsFor(circuit, item.Where);
            Probabilities.Add(histogram, total, key => Outcome(OutcomeText.Bits(key), histogram), circuit, reading);
        }
    }

    private static string? Bits(JsonItem shot)
    {
        static bool IsBit(JsonElement value) =>
            value.ValueKind == JsonValueKind.Number && value.TryGetDouble(out double bit) && bit is 0 or 1;
        return shot.IsArray && shot.Element.EnumerateArray().All(IsBit)
            ? string.Concat(shot.Element.EnumerateArray().Select(bit => bit.GetDouble() == 0 ? '0' : '1'))
            : null;
    }

    /// <summary>The column of each outcome bit.</summary>
    private static int[] Columns(int[] qubits, JsonItem place, CountReading reading)
    {
        var columnOf = new Dictionary<int, int>();
        if (qubits.Length == 0 || !qubits.All(qubit => columnOf.TryAdd(qubit, columnOf.Count)))
            throw place.Expected("a list of distinct qubits");

        var wanted = reading.Options.MeasuredQubits ?? [.. qubits.Order()];
        if (reading.Options.MeasuredQubits is null && !wanted.SequenceEqual(qubits))
            reading.WarnOnce(
                "columns",
                $"{place.Where}: the qubits were measured in the order {Excerpt.Of(string.Join(",", qubits))}, and "
                    + $"the outcomes list them in ascending order. With -Plan they follow the circuit's measure lines."
            );
        return
        [
            .. wanted.Select(qubit =>
                columnOf.TryGetValue(qubit, out int column)
                    ? column
                    : throw place.Invalid(
                        Invariant(
                            $"the plan reads qubit {qubit}, but the task measured "
                                + $"{Excerpt.Of(string.Join(",", qubits))}. "
                                + $"Run the exported circuits with their own qubit numbers."
                        ),
                        ErrorId.QubitMismatch
                    )
            ),
        ];
    }
}

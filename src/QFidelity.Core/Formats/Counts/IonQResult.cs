using System.Globalization;
using System.Numerics;

namespace QFidelity.Formats.Counts;

/// <summary>
/// IonQ's probabilities. A key is a decimal number over all qubits, measured or not, whose lowest bit is qubit 0.
/// </summary>
internal static class IonQResult
{
    public static bool Recognizes(JsonItem item) => Histogram(item) is not null;

    public static void Read(JsonItem item, CountReading reading)
    {
        var histogram = Histogram(item) ?? item;
        var circuit = reading.StartNext(item.Where);
        circuit.Job = item.Find("id")?.Element.ToString();
        var qubits = reading.Options.MeasuredQubits ?? [.. Enumerable.Range(0, reading.OutcomeBits(circuit))];
        long shots = item.Find("shots")?.Count() ?? reading.ShotsFor(circuit, item.Where);
        Probabilities.Add(histogram, shots, Outcome, circuit, reading);

        string Outcome(string key)
        {
            // A leading zero shows a bit string, which would be misread as a decimal number.
            if (
                key is ['0', _, ..]
                || key.Length > Limits.Qubits
                || !BigInteger.TryParse(key, NumberStyles.None, CultureInfo.InvariantCulture, out var state)
            )
                throw histogram.Invalid(
                    $"the key {Excerpt.Of(key)} is not one of IonQ's decimal numbers. "
                        + $"Save bit strings as a bare dictionary, and give -BitOrder."
                );
            if (reading.Options.MeasuredQubits is null && state.GetBitLength() > qubits.Count)
                reading.WarnOnce(
                    "qubits",
                    Invariant(
                        $"{histogram.Where}: the key {Excerpt.Of(key)} reaches past qubit {qubits.Count - 1}. "
                            + $"Higher qubits are taken as unmeasured and left out; "
                            + $"with -Plan the circuit says which to read."
                    )
                );
            return OutcomeText.FromNumber(state, qubits);
        }
    }

    private static JsonItem? Histogram(JsonItem item) => (item.Find("data") ?? item).Find("histogram");
}

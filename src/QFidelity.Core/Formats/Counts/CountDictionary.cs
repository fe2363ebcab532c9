using System.Text.Json;

namespace QFidelity.Formats.Counts;

/// <summary>A bare dictionary from outcome to count, or a dictionary of those by preparation.</summary>
internal static class CountDictionary
{
    public static bool Recognizes(JsonItem item) =>
        item.IsObject
        && (
            IsByPreparation(item)
            || item.Members()
                .Take(1)
                .All(member =>
                    !member.Value.IsObject
                    && (OutcomeText.Bits(member.Name) is not null || member.Name is [>= '0' and <= '9', ..])
                )
        );

    public static void Read(JsonItem item, CountReading reading)
    {
        if (!IsByPreparation(item))
        {
            Read(item, () => reading.StartNext(item.Where), reading);
            return;
        }
        foreach (var (preparation, counts) in item.Members())
            Read(counts, () => reading.Start(PreparationText.Normalize(preparation)), reading);
    }

    /// <summary>Keys of digits alone could as well number the circuits, so some key must hold more.</summary>
    private static bool IsByPreparation(JsonItem item) =>
        item.Members().All(member => member.Value.IsObject && PreparationText.TryNormalize(member.Name, out _))
        && item.Members().Any(member => !member.Name.All(char.IsAsciiDigit));

    /// <summary>What is wrong with the file itself comes before what the options lack.</summary>
    private static void Read(JsonItem counts, Func<CircuitCounts> start, CountReading reading)
    {
        var options = reading.Options;
        foreach (var (key, _) in counts.Members())
        {
            if (!OutcomeText.IsHex(key) && OutcomeText.Bits(key) is null)
                throw counts.Invalid(
                    $"the key {Excerpt.Of(key)} is not a bit string. If these are IonQ's decimal keys, give "
                        + $"-Format IonQ."
                );
        }
        bool probabilities =
            counts.Members().All(member => member.Value.Element.ValueKind == JsonValueKind.Number)
            && Probabilities.SumToOne(counts.Members().Sum(member => member.Value.Number()));
        if (
            probabilities
            && options.Shots is null
            && counts.Members().Any(member => member.Value.Number() is > 0 and < 1)
        )
            throw counts.Invalid(
                "these are probabilities, and the guarantee needs raw counts. "
                    + "If they are plain frequencies, give -Shots; if they are IonQ's, give -Format IonQ.",
                ErrorId.InvalidCounts
            );
        long? shots = probabilities ? options.Shots : null;
        var entries = shots is null
            ? counts.Members().Select(member => (member.Name, member.Value.Count())).ToList()
            : [];
        if (
            options.BitOrder is null
            && counts
                .Members()
                .Any(member => !OutcomeText.IsHex(member.Name) && OutcomeText.Bits(member.Name)!.Length > 1)
        )
            throw counts.Invalid(
                "a bare dictionary does not say which end of a key is qubit 0. Give -BitOrder Qubit0Last for "
                    + "Qiskit's get_counts, or Qubit0First for Braket's and Cirq's counts.",
                ErrorId.AmbiguousBitOrder
            );

        // Only Qiskit writes hexadecimal keys.
        var circuit = start();
        string Outcome(string key) =>
            OutcomeText.Ordered(
                OutcomeText.IsHex(key)
                    ? OutcomeText.FromHex(key, reading.OutcomeBits(circuit), counts)
                    : OutcomeText.Bits(key)!,
                options.BitOrder ?? BitOrder.Qubit0Last
            );
        if (shots is { } total)
            Probabilities.Add(counts, total, Outcome, circuit, reading);
        foreach (var (key, count) in entries)
            reading.Add(circuit, Outcome(key), count);
    }
}

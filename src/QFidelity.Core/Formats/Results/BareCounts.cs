using System.Text.Json;

namespace QFidelity.Formats.Results;

/// <summary>
/// What a user takes out of an SDK's result and saves alone: a dictionary from outcome to count, or a list of shots. An
/// outcome is a bit string, a row of bits, or a hexadecimal or decimal number.
/// </summary>
internal static class BareCounts
{
    public static bool Recognizes(JsonItem item) =>
        item.IsObject && item.Members().Take(1).All(member => !member.Value.IsObject && LooksLikeOutcome(member.Name));

    public static void Read(JsonItem item, ResultReading reading)
    {
        CircuitResult result = reading.Start(item);
        if (item.IsArray)
        {
            reading.AddShots(result, item, KeyOf);
            Spell(result, result.Counts.Keys, reading);
            return;
        }

        string[] keys = [.. item.Members().Select(member => member.Name)];
        bool sumsToOne = Probabilities.SumToOne(item);
        if (sumsToOne && reading.Options.Shots is not null)
            result.Probabilities = new Probabilities(item);
        else if (sumsToOne && item.Members().Any(member => member.Value.Number() is > 0 and < 1))
            throw NotRaw(item, keys);
        else
            reading.AddCounts(result, item);
        Spell(result, keys, reading);
    }

    /// <summary>
    /// Says how a result's keys are to be read, once all the files have shown whether they are decimal.
    /// </summary>
    /// <param name="result">The result.</param>
    /// <param name="keys">Its keys.</param>
    /// <param name="reading">The import.</param>
    /// <param name="order">The order that the SDK fixes, if the file shows which SDK it was.</param>
    public static void Spell(
        CircuitResult result,
        IEnumerable<string> keys,
        ResultReading reading,
        BitOrder? order = null
    )
    {
        order ??= reading.Options.BitOrder;
        foreach (string key in keys.Where(key => !KeyText.IsHex(key)))
        {
            string? bits = OutcomeText.Bits(key);
            if (bits is null && !KeyText.IsDecimal(key))
                throw result.Invalid($"the key {Excerpt.Of(key)} is not a bit string or a number.");
            reading.HasDecimalKeys |= bits is null;
            if (order is null && bits?.Length != 1)
                throw NeedsOrder(result, isDecimal: bits is null);
        }

        // Only Qiskit writes hexadecimal keys.
        BitOrder known = order ?? BitOrder.Qubit0Last;
        result.Registers = RegistersOf(keys.FirstOrDefault() ?? "", known);
        result.Spelling = (key, width) =>
        {
            bool isNumber = KeyText.IsHex(key) || reading.HasDecimalKeys;
            string written = isNumber
                ? Bits.Reversed(KeyText.LowestFirst(key, width, result.Where))
                : OutcomeText.Bits(key)!;
            return OutcomeText.Ordered(written, known);
        };
    }

    /// <summary>Qiskit writes a space between registers.</summary>
    public static ClassicalRegister[] RegistersOf(string key, BitOrder order)
    {
        if (key.AsSpan().ContainsAnyExcept("01 "))
            return [];
        string[] parts = OutcomeText.Ordered(key, order).Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return [.. parts.Select(part => new ClassicalRegister(null, part.Length))];
    }

    private static bool LooksLikeOutcome(string key) =>
        OutcomeText.Bits(key) is not null || key is [>= '0' and <= '9', ..];

    private static string KeyOf(JsonItem shot) =>
        shot.Element.ValueKind == JsonValueKind.String
            ? shot.Text()
            : KeyText.OfRow(shot) ?? throw shot.Expected("a shot such as \"01\" or [0, 1]");

    private static QFidelityException NotRaw(JsonItem item, string[] keys)
    {
        bool looksDecimal = keys.Any(key => KeyText.IsDecimal(key) && OutcomeText.Bits(key) is null);
        return item.Invalid(
            "these are probabilities, and the guarantee needs raw counts. "
                + "If they are plain frequencies, give -Shots; if they are IonQ's, give -Format IonQ.",
            looksDecimal ? ErrorId.InvalidFile : ErrorId.InvalidCounts
        );
    }

    private static QFidelityException NeedsOrder(CircuitResult result, bool isDecimal) =>
        result.Invalid(
            isDecimal
                ? "decimal keys do not say which end is qubit 0. Give -BitOrder Qubit0Last for Qiskit's "
                    + "get_int_counts, -BitOrder Qubit0First for Cirq's histogram, or -Format IonQ for IonQ's results."
                : "bare counts do not say which end of a key is qubit 0. Give -BitOrder Qubit0Last for Qiskit's "
                    + "get_counts, or Qubit0First for Braket's, Cirq's and pytket's counts.",
            ErrorId.AmbiguousBitOrder
        );
}

using System.Numerics;
using System.Text.Json;

namespace QFidelity.Formats.Results;

/// <summary>
/// IonQ's probabilities, histograms and shots. In their first version an outcome is a decimal number over all qubits,
/// measured or not, whose lowest bit is qubit 0. In the second it is given by register, and output_all holds all
/// qubits.
/// </summary>
internal static class IonQResult
{
    private const string AllQubits = "output_all";

    public static bool Recognizes(JsonItem item) =>
        HistogramOf(item) is not null || item.Find("shots") is { IsArray: true } || IsByChildJob(item);

    public static void Read(JsonItem item, ResultReading reading)
    {
        if (!IsByChildJob(item))
        {
            ReadJob(item, reading).Job = item.Find("id")?.Element.ToString();
            return;
        }

        foreach ((string child, JsonItem job) in item.Members())
            ReadJob(job, reading).Job = child;
    }

    /// <summary>Whether the keys are bit strings, whose order IonQ does not fix.</summary>
    public static bool NeedsBitOrder(JsonItem item) =>
        IsByChildJob(item)
            ? item.Members().Any(job => NeedsBitOrder(job.Value))
            : HistogramOf(item)?.Has("registers") == true;

    public static void WarnOfDebiasing(JsonItem place, ResultReading reading) =>
        reading.WarnOnce(
            "debiased",
            $"{place.Where}: the job ran with debiasing, which averages over variants of each circuit on other "
                + $"qubits. The estimate describes that average. Turn debiasing off to test one circuit."
        );

    private static bool IsByChildJob(JsonItem item) =>
        item.IsObject
        && item.Members().Any()
        && item.Members().All(member => Guid.TryParseExact(member.Name, "D", out _));

    private static JsonItem? HistogramOf(JsonItem item) =>
        (item.Find("data") ?? item).Find("histogram") ?? item.Find("probabilities");

    private static CircuitResult ReadJob(JsonItem item, ResultReading reading)
    {
        CircuitResult result = reading.Start(item, ResultLabel.Of(item));
        JsonItem? mitigation = (item.Find("settings") ?? item).Find("error_mitigation");
        if (
            (mitigation?.Find("debiasing") ?? mitigation?.Find("debias")) is
            { Element.ValueKind: not JsonValueKind.False }
        )
            WarnOfDebiasing(item, reading);

        result.Spelling = (key, width) => FromDecimal(key, width, result, reading);
        JsonItem shots = item.Find("shots") ?? item;
        if (shots.IsArray)
        {
            reading.AddShots(result, shots, shot =>
                shot.IsObject ? ReadShot(shot["registers"], result, reading) : DecimalKey(shot)
            );
            return result;
        }

        JsonItem histogram = HistogramOf(item) ?? item;
        if (histogram.Find("registers") is { } registers)
            histogram = ChooseRegister(registers, result, reading);
        result.StatedShots = item.Find("shots")?.Count();

        // A lone 1 is a probability: an outcome that every shot gave.
        double[] values = [.. histogram.Members().Select(member => member.Value.Number())];
        if (values.All(double.IsInteger) && values.Sum() > 1)
            reading.AddCounts(result, histogram);
        else
            result.Probabilities = new Probabilities(histogram);
        return result;
    }

    private static string DecimalKey(JsonItem shot) =>
        shot.Element.ValueKind == JsonValueKind.Number ? shot.Element.GetRawText() : shot.Text();

    private static string FromDecimal(string key, int width, CircuitResult result, ResultReading reading)
    {
        if (!KeyText.IsDecimal(key))
            throw result.Invalid(
                $"the key {Excerpt.Of(key)} is not one of IonQ's decimal numbers. "
                    + $"Save bit strings as a bare dictionary, and give -BitOrder."
            );

        BigInteger state = KeyText.Number(key, result.Where);
        IReadOnlyList<int> qubits = QubitsToRead(width, result, reading.Options);
        int highest = (reading.Options.CircuitQubits ?? qubits.Max() + 1) - 1;
        if (state.GetBitLength() > highest + 1)
        {
            reading.WarnOnce(
                "qubits",
                Invariant(
                    $"{result.Where}: the key {Excerpt.Of(key)} reaches past qubit {highest}. Higher qubits are "
                        + $"taken as unmeasured and left out. Give -Plan, and run its circuits with their own "
                        + $"qubit numbers."
                )
            );
        }

        return KeyText.BitsAt(state, qubits);
    }

    private static IReadOnlyList<int> QubitsToRead(int width, CircuitResult result, CountOptions options)
    {
        if (options.ReadsMidway)
            throw result.Invalid(
                "this gives each qubit once, at the end, and the plan's circuits read a qubit earlier. "
                    + "Save the shots by register.",
                ErrorId.IncompleteCounts
            );
        return options.MeasuredQubits ?? [.. Enumerable.Range(0, width)];
    }

    /// <summary>The circuit's own registers, by name; or, if it has none, the one that holds all qubits.</summary>
    private static string[] RegistersToRead(JsonItem registers, ResultReading reading)
    {
        string[] own = [.. registers.Members().Select(member => member.Name).Where(name => name != AllQubits)];
        return own.Length == 0
            ? [AllQubits]
            : [.. NamedBits.Order(own, registers, reading).Select(index => own[index])];
    }

    private static JsonItem ChooseRegister(JsonItem registers, CircuitResult result, ResultReading reading)
    {
        if (RegistersToRead(registers, reading) is not [string name])
            throw registers.Invalid(
                "each register has a histogram of its own, which does not say what they read in the same shot. "
                    + "Save the job's shots.",
                ErrorId.IncompleteCounts
            );
        BitOrder order = reading.Options.BitOrder
            ?? throw registers.Invalid(
                "IonQ does not fix which end of these keys is qubit 0. "
                    + "Give -BitOrder, or save the job's shots, whose order is fixed.",
                ErrorId.AmbiguousBitOrder
            );

        result.Spelling = (key, _) =>
        {
            string bits = OutcomeText.Bits(key)
                ?? throw result.Invalid($"the key {Excerpt.Of(key)} is not a bit string.");
            string ordered = OutcomeText.Ordered(bits, order);
            return name == AllQubits ? FromAllQubits(ordered, result, reading.Options) : ordered;
        };
        result.Label = result.Label.And(ResultLabel.OfRegister(name), result.Where);
        return registers[name];
    }

    private static string ReadShot(JsonItem registers, CircuitResult result, ResultReading reading)
    {
        string[] names = RegistersToRead(registers, reading);
        string[] rows =
        [
            .. names.Select(name => KeyText.OfRow(registers[name]) ?? throw registers[name].Expected("a list of bits")),
        ];
        ClassicalRegister[] layout = [.. names.Zip(rows, (name, row) => new ClassicalRegister(name, row.Length))];
        if (result.Registers.Count > 0 && !layout.SequenceEqual(result.Registers))
            throw registers.Invalid("this shot has other registers than the first. Save the result again.");

        result.Registers = layout;
        result.Spelling = (key, _) => names is [AllQubits] ? FromAllQubits(key, result, reading.Options) : key;
        return string.Concat(rows);
    }

    private static string FromAllQubits(string bits, CircuitResult result, CountOptions options)
    {
        IReadOnlyList<int> qubits = QubitsToRead(bits.Length, result, options);
        if (qubits.Any(qubit => qubit >= bits.Length))
        {
            throw result.Invalid(
                Invariant(
                    $"the plan reads qubit {qubits.Max()}, but the job has {bits.Length} qubits. "
                        + $"Check that the file belongs to this plan."
                ),
                ErrorId.QubitMismatch
            );
        }

        return Bits.Select(bits, [.. qubits]);
    }
}

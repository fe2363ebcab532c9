using System.Text.Json;

namespace QFidelity.Formats.Results;

/// <summary>
/// An Amazon Braket result: of a task, of a program set, of one of its programs, or of one executable. Column j of a
/// shot, or character j of a key, is the qubit measuredQubits[j].
/// </summary>
internal static class BraketResult
{
    private static readonly string[] Members =
    [
        "measuredQubits",
        "braketSchemaHeader",
        "programResults",
        "executableResults",
    ];

    public static bool Recognizes(JsonItem item) => Members.Any(item.Has);

    public static void Read(JsonItem item, ResultReading reading)
    {
        if (item.Has("programResults"))
            ReadProgramSet(item, reading);
        else if (item.Has("executableResults"))
            ReadProgram(item, shots: null, reading);
        else
            ReadTask(item, reading);
    }

    private static void ReadTask(JsonItem item, ResultReading reading)
    {
        JsonItem? task = item.Find("taskMetadata");
        JsonItem? additional = item.Find("additionalMetadata");
        var program = new BraketProgram(additional?.Find("action"));
        CircuitResult result = ReadExecutable(item, program, row: 0, reading);
        result.Job = task?.Find("id")?.Text();
        result.StatedShots = task?.Find("shots")?.Count();
        result.Row = item.Find("inputsIndex")?.Integer(0);

        bool isMitigated =
            task?.Find("deviceParameters")?.Find("errorMitigation") is { IsArray: true } schemes
            && schemes.Items().Any();
        if (isMitigated || additional?.Find("ionqMetadata")?.Has("sharpenedProbabilities") == true)
            IonQResult.WarnOfDebiasing(item, reading);
    }

    private static void ReadProgramSet(JsonItem item, ResultReading reading)
    {
        List<JsonItem> programs = [.. item["programResults"].Items().Select(Inline)];
        JsonItem? task = item.Find("taskMetadata");
        long executables = programs.Sum(program => (long)program["executableResults"].Items().Count());
        long? shots = task?.Find("requestedShots")?.Count() / Math.Max(1, executables);

        int first = reading.Results.Count;
        foreach (JsonItem program in programs)
            ReadProgram(program, shots, reading);
        if (task?.Find("id")?.Text() is not { } id)
            return;
        for (int index = first; index < reading.Results.Count; index++)
            reading.Results[index].Job = Invariant($"{id} {index - first}");
    }

    /// <param name="item">A program's result, with an executable for each row of its inputs.</param>
    /// <param name="shots">The shots of each executable, if the file tells.</param>
    /// <param name="reading">The import.</param>
    private static void ReadProgram(JsonItem item, long? shots, ResultReading reading)
    {
        var program = new BraketProgram(item.Find("source"));
        int row = 0;
        foreach (JsonItem executable in item["executableResults"].Items().Select(Inline).OrderBy(RowOf))
        {
            if (RowOf(executable) != row)
            {
                throw executable.Invalid(
                    Invariant(
                        $"expected the result for inputsIndex {row}, but found that for {RowOf(executable)}. "
                            + $"Save each executable of the program once."
                    ),
                    ErrorId.IncompleteCounts
                );
            }

            ReadExecutable(executable, program, row++, reading).StatedShots = shots;
        }

        static int RowOf(JsonItem executable) => executable["inputsIndex"].Integer(0);
    }

    private static CircuitResult ReadExecutable(JsonItem item, BraketProgram program, int row, ResultReading reading)
    {
        JsonItem? measurements = item.Find("measurements") is { } listed && listed.Items().Any() ? listed : null;
        if (measurements is null && !item.Has("measurementProbabilities"))
            throw NoMeasurements(item);

        JsonItem? areReal = item.Find("measurements_copied_from_device") ?? item.Find("measurements_from_device");
        if (measurements is not null && areReal is { Element.ValueKind: JsonValueKind.False })
        {
            reading.WarnOnce(
                "made up",
                $"{item.Where}: the SDK made these shots up from rounded probabilities. "
                    + $"Save those as measurementProbabilities, so that they can be checked."
            );
        }

        ResultLabel label = ResultLabel.Of(item).And(program.LabelOf(row, reading.Options), item.Where);
        CircuitResult result = reading.Start(item, label);
        var columns = new BraketColumns(item["measuredQubits"], program, reading);
        result.Qubits = string.Join(",", columns.Qubits);
        result.Spelling = (key, _) =>
            OutcomeText.Bits(key) is { } bits && bits.Length == columns.Measured
                ? Bits.Select(bits, columns.Positions)
                : throw result.Invalid($"expected {columns.Wanted}, but found {Excerpt.Of(key)}.");

        if (measurements is { } shots)
            reading.AddShots(result, shots, KeyOf);
        else
            result.Probabilities = new Probabilities(item["measurementProbabilities"]);
        return result;

        string KeyOf(JsonItem shot) =>
            KeyText.OfRow(shot) is { } bits && bits.Length == columns.Measured
                ? bits
                : throw shot.Expected(columns.Wanted);
    }

    /// <summary>In S3, a program set's result holds only the paths of other files.</summary>
    private static JsonItem Inline(JsonItem item)
    {
        if (item.Element.ValueKind != JsonValueKind.String)
            return item;
        throw item.Invalid(
            $"this only points to the file {Excerpt.Of(item.Text())}. Give the executables' own files: "
                + $"programs/*/executables/*.json.",
            ErrorId.IncompleteCounts
        );
    }

    private static QFidelityException NoMeasurements(JsonItem item)
    {
        string problem = item.Find("failureMetadata") is { } failure
            ? $"this executable failed: {Excerpt.Of(failure.Find("failureReason")?.Element.ToString())}. Run it again."
            : "this Braket result holds no measurements. Run the task to its end, with shots above 0.";
        return item.Invalid(problem, ErrorId.IncompleteCounts);
    }
}

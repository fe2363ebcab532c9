namespace QFidelity.Formats;

/// <summary>Reads and joins files of counts.</summary>
internal static class CountFiles
{
    /// <summary>
    /// One row per preparation and outcome that occurred: preparations canonical and in order of first use, outcomes
    /// with bit 0 first.
    /// </summary>
    public static IReadOnlyList<CountRow> Read(
        IReadOnlyList<string> paths,
        CountOptions options,
        Action<string> warn,
        CancellationToken cancellation
    )
    {
        if (paths.Count == 0)
            throw new QFidelityException(ErrorId.InvalidArgument, "No file of counts was given. Check the path.");
        if (options.Shots is < 1 or > Limits.Shots)
            throw new QFidelityException(
                ErrorId.InvalidArgument,
                Invariant($"-Shots must be from 1 to {Limits.Shots:N0}, but is {options.Shots}.")
            );

        var ordered = paths.Order(NaturalOrder.Instance).ToList();
        RepeatedJobs.CheckPaths(ordered);
        var reading = new CountReading(options, warn, cancellation);
        var repeats = new RepeatedJobs(reading, ordered.Count);
        var pooled = new PooledFiles(reading);
        var results = new ResultSet(ordered.Where(path => !IsTable(path, options)), reading);
        foreach (string path in ordered)
        {
            var circuits = ReadFile(path, results, reading);
            repeats.Check(path, circuits);
            if (ordered.Count > 1)
                pooled.Check(path, circuits);
        }

        reading.CheckAllSettingsRead(ordered[^1]);
        results.Finish();

        if (
            reading.Circuits.Any(circuit => circuit.Setting is not null)
            && !results.AreIdentified
            && !paths.SequenceEqual(ordered)
            && !IsAlphabetical(paths)
        )
            warn(
                $"The files are matched to the settings in the order of their names, from {ordered[0]} to "
                    + $"{ordered[^1]}, not in the order given. Number them in running order."
            );
        return Join(reading.Circuits, cancellation);
    }

    private static bool IsTable(string path, CountOptions options) =>
        options.Format is { } format ? format == CountFormat.Table : TableFile.Recognizes(path);

    private static List<CircuitCounts> ReadFile(string path, ResultSet results, CountReading reading)
    {
        int first = reading.Circuits.Count;
        bool isTable = IsTable(path, reading.Options);
        if (isTable)
            reading.AddTable(path);
        else if (reading.Options.Worksheets is not null)
            throw Workbook.HasNoSheets(path);
        else if (reading.Options.OutcomeMap is not null)
            throw new QFidelityException(
                ErrorId.InvalidArgument,
                $"{path} holds an SDK's results, and -OutcomeMap is for tables. Leave it out."
            );
        else
            results.AddFile(path);

        var circuits = reading.Circuits[first..];
        if (circuits.Find(circuit => circuit is { Shots: 0, Setting: not null })?.Setting is { } empty)
            throw new QFidelityException(
                ErrorId.IncompleteCounts,
                $"{path} has no shots for {reading.Name(empty)}. Run that circuit again."
            );

        // In a table, a row of zeros is data.
        if (isTable ? circuits.Count == 0 : circuits.TrueForAll(circuit => circuit.Shots == 0))
            throw new QFidelityException(
                ErrorId.IncompleteCounts,
                $"{path} holds no counts. Check that the run finished and was saved."
            );
        foreach (var circuit in circuits)
            CheckWidths(path, circuit, reading.Options.OutcomeBits);
        return circuits;
    }

    /// <summary>Outcomes wider than planned pass, as they may hold a register that was never written.</summary>
    private static void CheckWidths(string path, CircuitCounts circuit, int? plannedBits)
    {
        var outcomes = circuit.Counts.Keys.Where(outcome => outcome is ['0' or '1', ..]);
        if (outcomes.FirstOrDefault() is not { } first)
            return;
        if (outcomes.FirstOrDefault(outcome => outcome.Length != first.Length) is { } other)
            throw new QFidelityException(
                ErrorId.QubitMismatch,
                $"{path}: the outcomes {Excerpt.Of(first)} and {Excerpt.Of(other)} of one circuit differ in width. "
                    + $"Write every bit of each."
            );
        if (first.Length < plannedBits)
            throw new QFidelityException(
                ErrorId.QubitMismatch,
                Invariant(
                    $"{path}: the plan's outcomes have {plannedBits} bits, but {Excerpt.Of(first)} has "
                        + $"{first.Length}. Check that the file belongs to this plan."
                )
            );
    }

    /// <summary>As a wildcard lists files, which says nothing of the order that the user means.</summary>
    private static bool IsAlphabetical(IReadOnlyList<string> paths) =>
        paths.SequenceEqual(paths.Order(StringComparer.OrdinalIgnoreCase))
        || paths.SequenceEqual(paths.Order(StringComparer.InvariantCultureIgnoreCase));

    private static List<CountRow> Join(List<CircuitCounts> circuits, CancellationToken cancellation)
    {
        var rows = new List<CountRow>();
        long shots = 0;
        foreach (var group in circuits.GroupBy(circuit => circuit.Tally.Label, circuit => circuit.Tally))
        {
            cancellation.ThrowIfCancellationRequested();
            SettingCounts sum = group.First();
            foreach (SettingCounts again in group.Skip(1))
                sum.Add(again);
            shots = CountValue.Add(shots, sum.Shots);
            rows.AddRange(sum.Rows());
        }

        if (rows.Find(row => row.Exposure is null != rows[0].Exposure is null) is { } odd)
            throw new QFidelityException(
                ErrorId.InvalidCounts,
                $"Only one of {Excerpt.Of(rows[0].Preparation)} and {Excerpt.Of(odd.Preparation)} has an exposure. "
                    + $"Give the exposure in every table."
            );

        AttachBitNames(rows, circuits);
        return rows;
    }

    /// <summary>Where all results name the same bits, the rows carry those names on to the target.</summary>
    private static void AttachBitNames(List<CountRow> rows, List<CircuitCounts> circuits)
    {
        if (
            circuits[0].BitNames is { } names
            && circuits.TrueForAll(circuit => circuit.BitNames?.SequenceEqual(names) == true)
        )
            rows.ForEach(row => NamedOutcomes.Attach(row, names));
    }
}

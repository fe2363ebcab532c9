namespace QFidelity.Formats.Counts;

/// <summary>The state of one import. A format starts each circuit here and adds its counts here.</summary>
internal sealed class CountReading(CountOptions options, Action<string> warn, CancellationToken cancellation)
{
    private readonly HashSet<string> _warned = [];
    private readonly IReadOnlyList<ExpectedCircuit> _settings = options.Settings ?? [];
    private readonly HashSet<int> _answered = [];
    private int _inOrder;
    private int _rows;

    public CountOptions Options => options;

    public CancellationToken Cancellation => cancellation;

    /// <summary>Every circuit so far, over all files.</summary>
    public List<CircuitCounts> Circuits { get; } = [];

    /// <summary>Starts the counts of a preparation that the file names.</summary>
    public CircuitCounts Start(SettingLabel label, int? setting = null)
    {
        Circuits.Add(new CircuitCounts(new SettingCounts(label), setting));
        return Circuits[^1];
    }

    /// <summary>Adds the settings of a table. One that names no preparation is the next circuit's.</summary>
    public void AddTable(string path)
    {
        var tableOptions = new TableOptions
        {
            BitOrder = options.BitOrder,
            OutcomeBits = options.OutcomeBits,
            QubitsOfCircuit =
                _settings.Count > 0 ? PreparationText.Qubits(PreparationText.Normalize(_settings[0].Preparation)) : 0,
            Shots = options.Shots,
            OutcomeMap = options.OutcomeMap,
            Worksheets = options.Worksheets,
        };
        foreach (SettingCounts counts in new TableFile(tableOptions, WarnOnce, cancellation).Read(path))
        {
            if (counts.Label.Preparation is null)
            {
                SettingCounts next = StartNext(path).Tally;
                next.Exposure = counts.Exposure is null ? null : 0;
                next.Add(counts);
            }
            else
            {
                Circuits.Add(new CircuitCounts(counts, null));
            }

            _rows += counts.Counts.Count;
            Limits.Check(_rows, Limits.CountRows, "The distinct rows of counts", "Use fewer settings or shots.");
        }
    }

    /// <summary>Starts the counts of the next setting.</summary>
    public CircuitCounts StartNext(string where)
    {
        cancellation.ThrowIfCancellationRequested();
        if (_settings.Count == 0)
            throw new QFidelityException(
                ErrorId.InvalidArgument,
                $"{where}: the file does not say what each circuit prepared. "
                    + $"Give -Plan, or -Preparation with one entry per circuit."
            );
        if (_inOrder == _settings.Count)
            throw new QFidelityException(
                ErrorId.IncompleteCounts,
                $"{where}: there are more results than settings; this one comes after {Name(_inOrder - 1)}. "
                    + $"Give each job's file once, with the plan that it ran."
            );
        return StartSetting(_inOrder++, where);
    }

    /// <summary>Starts the counts of the setting at a known place.</summary>
    public CircuitCounts StartSetting(int place, string where)
    {
        if (!_answered.Add(place))
            throw new QFidelityException(
                ErrorId.InvalidCounts,
                $"{where}: {Name(place)} has a result already. Do not mix results that name their settings with "
                    + $"counts that are matched by position."
            );

        ExpectedCircuit expected = _settings[place];
        return Start(
            new SettingLabel(PreparationText.Normalize(expected.Preparation), expected.Readout, expected.Pass),
            place
        );
    }

    /// <summary>Adds to a count, and tells whether the outcome is new for this circuit.</summary>
    public bool Add(CircuitCounts circuit, string outcome, long count)
    {
        cancellation.ThrowIfCancellationRequested();
        bool added = circuit.Add(outcome, count);
        if (added && ++_rows > Limits.CountRows)
            Limits.Check(_rows, Limits.CountRows, "The distinct rows of counts", "Use fewer settings or shots.");
        return added;
    }

    /// <summary>The width of an outcome that is given as a number.</summary>
    public int OutcomeBits(CircuitCounts circuit) => options.OutcomeBits ?? PreparationText.Qubits(circuit.Preparation);

    /// <summary>The shots behind probabilities whose file does not give them.</summary>
    public long ShotsFor(CircuitCounts circuit, string where) =>
        options.Shots
        ?? (circuit.Setting is { } index ? _settings[index].Shots : null)
        ?? throw new QFidelityException(
            ErrorId.IncompleteCounts,
            $"{where}: these are probabilities, and the number of shots is not given. Give -Shots or -Plan."
        );

    /// <summary>
    /// Warns of the first case of each kind, so that a thousand circuits do not give a thousand warnings.
    /// </summary>
    public void WarnOnce(string kind, string message)
    {
        if (_warned.Add(kind))
            warn(message);
    }

    /// <summary>Refuses results that run out before the settings do.</summary>
    public void CheckAllSettingsRead(string lastPath)
    {
        if (_answered.Count == 0 || _answered.Count == _settings.Count)
            return;

        int missing = Enumerable.Range(0, _settings.Count).First(place => !_answered.Contains(place));
        string doubt =
            _inOrder > 0 ? " They are matched by position, so an earlier one may be the one that is missing." : "";
        throw new QFidelityException(
            ErrorId.IncompleteCounts,
            Invariant(
                $"There is no result for {Name(missing)}: the results end with {lastPath}, after "
                    + $"{_answered.Count}.{doubt} Give every job's file."
            )
        );
    }

    /// <summary>A setting as a message names it: "setting 3 of 12 (X+Z-)".</summary>
    public string Name(int setting) =>
        Invariant($"setting {setting + 1} of {_settings.Count} ({Excerpt.Of(_settings[setting].Preparation)})");
}

namespace QFidelity.Formats.Counts;

/// <summary>The state of one import. A format starts each circuit here and adds its counts here.</summary>
internal sealed class CountReading(CountOptions options, Action<string> warn, CancellationToken cancellation)
{
    private readonly HashSet<string> _warned = [];
    private readonly IReadOnlyList<(string Preparation, long? Shots)> _settings = options.Settings ?? [];
    private int _settingsUsed;
    private int _rows;

    public CountOptions Options => options;

    public CancellationToken Cancellation => cancellation;

    /// <summary>Every circuit so far, over all files.</summary>
    public List<CircuitCounts> Circuits { get; } = [];

    /// <summary>Starts the counts of a preparation that the file names.</summary>
    public CircuitCounts Start(string preparation, int? setting = null)
    {
        Circuits.Add(new CircuitCounts(preparation, setting));
        return Circuits[^1];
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
        if (_settingsUsed == _settings.Count)
            throw new QFidelityException(
                ErrorId.IncompleteCounts,
                $"{where}: there are more results than settings; this one comes after {Name(_settingsUsed - 1)}. "
                    + $"Give each job's file once, with the plan that it ran."
            );
        return Start(PreparationText.Normalize(_settings[_settingsUsed].Preparation), _settingsUsed++);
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

    /// <summary>Warns where a result holds another number of shots than it states.</summary>
    public void CompareShots(CircuitCounts circuit, JsonItem? stated)
    {
        if (stated is { IsArray: false } shots && circuit.Shots > 0 && shots.Count() != circuit.Shots)
            WarnOnce(
                "shots",
                Invariant(
                    $"{shots.Where}: the result states {shots.Count()} shots but holds {circuit.Shots}. "
                        + $"Those that it holds are used."
                )
            );
    }

    /// <summary>Refuses results that run out before the settings do.</summary>
    public void CheckAllSettingsRead(string lastPath)
    {
        if (_settingsUsed > 0 && _settingsUsed < _settings.Count)
            throw new QFidelityException(
                ErrorId.IncompleteCounts,
                Invariant(
                    $"There is no result for {Name(_settingsUsed)}: the results end with {lastPath}, after "
                        + $"{_settingsUsed}. They are matched by position, so an earlier one may be the one that "
                        + $"is missing. Give every job's file."
                )
            );
    }

    /// <summary>A setting as a message names it: "setting 3 of 12 (X+Z-)".</summary>
    public string Name(int setting) =>
        Invariant($"setting {setting + 1} of {_settings.Count} ({Excerpt.Of(_settings[setting].Preparation)})");
}

namespace QFidelity.Formats.Results;

/// <summary>
/// The SDK results of one import. All files are read before any result is matched to a setting, since only all of them
/// together show what their names, keys and registers mean.
/// </summary>
internal sealed class ResultSet
{
    private readonly CountReading _reading;
    private readonly ILookup<string, CircuitResult> _byFile;
    private readonly SettingMatcher _matcher;
    private readonly Dictionary<CircuitResult, int> _places = [];
    private readonly List<MatchedResult> _answers = [];

    public ResultSet(IEnumerable<string> paths, CountReading reading)
    {
        _reading = reading;
        var results = new ResultReading(reading);
        foreach (string path in paths)
            ResultFile.Read(path, results);
        _byFile = results.Results.ToLookup(result => result.File);

        List<CircuitResult> answers = results.Results.FindAll(result => !result.IsPooled);
        _matcher = new SettingMatcher(answers, reading);
        if (_matcher.Match() is { } places)
            _places = answers.Zip(places).ToDictionary();
    }

    /// <summary>
    /// Whether the results say which settings they answer, so that the order of the files does not matter.
    /// </summary>
    public bool AreIdentified => _places.Count > 0 && _places.Keys.All(result => result.Row is null);

    /// <summary>Adds the circuits of one file to the import.</summary>
    public void AddFile(string path)
    {
        foreach (CircuitResult result in _byFile[path])
        {
            CircuitCounts circuit = Start(result);
            circuit.Job = result.Job;

            // A plan's circuits have registers of their own, whatever its target's file called them.
            circuit.BitNames = _reading.Options.OutcomeBits is null ? result.BitNames : null;
            foreach ((string bits, long count) in CountsOf(result, circuit))
                _reading.Add(circuit, bits, count);
            result.Counts.Clear();
            result.Counts.TrimExcess();
            _answers.Add(new MatchedResult(result, circuit));
        }
    }

    /// <summary>Does what needs every file: it picks the registers, and compares the shots and the qubits.</summary>
    public void Finish()
    {
        PutInRunningOrder();
        RegisterChoice.Apply(_answers, _reading);
        _answers.ForEach(answer => FinalBits.SplitOff(answer, _reading));
        new ResultChecks(_answers, _reading).Run();
    }

    /// <summary>The same counts then give the same rows, whatever order their results came in.</summary>
    private void PutInRunningOrder()
    {
        if (_places.Count == 0)
            return;
        CircuitCounts[] ordered = [.. _reading.Circuits.OrderBy(circuit => circuit.Setting)];
        _reading.Circuits.Clear();
        _reading.Circuits.AddRange(ordered);
    }

    private CircuitCounts Start(CircuitResult result)
    {
        bool standsAlone = result.IsPooled || _reading.Options.Settings is null or [];
        if (standsAlone && result.Label.Preparation is { } preparation)
            return _reading.Start(new SettingLabel(preparation, result.Label.Readout));

        CircuitCounts circuit = _places.TryGetValue(result, out int place)
            ? _reading.StartSetting(place, result.Where)
            : _reading.StartNext(result.Where);
        _matcher.Check(result, circuit.Setting!.Value);
        return circuit;
    }

    private IEnumerable<KeyValuePair<string, long>> CountsOf(CircuitResult result, CircuitCounts circuit)
    {
        int width = _reading.OutcomeBits(circuit) + (circuit.Tally.Label.Readout?.Length ?? 0);
        if (result.Probabilities is not { } probabilities)
            return result.Counts.Select(entry => KeyValuePair.Create(BitsOf(entry.Key), entry.Value));
        return probabilities.ToCounts(result.StatedShots ?? _reading.ShotsFor(circuit, result.Where), BitsOf, _reading);

        string BitsOf(string key) =>
            result.Spelling(key, width) is { Length: > 0 } bits
                ? bits
                : throw result.Invalid("a shot holds no bits. Run circuits that measure.");
    }
}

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
    private readonly List<Answer> _answers = [];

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

            CompareStatedShots(result, circuit);
            _answers.Add(new Answer(result, circuit));
        }
    }

    /// <summary>Does what needs every file: it picks the registers, and compares the shots and the qubits.</summary>
    public void Finish()
    {
        PutInRunningOrder();
        ChooseRegisters();
        _answers.ForEach(SplitOffFinal);
        CompareQubits();
        if (!AreIdentified)
            ComparePlannedShots();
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
        int width = _reading.OutcomeBits(circuit) + FinalBits(circuit);
        if (result.Probabilities is not { } probabilities)
            return result.Counts.Select(entry => KeyValuePair.Create(BitsOf(entry.Key), entry.Value));
        return probabilities.ToCounts(result.StatedShots ?? _reading.ShotsFor(circuit, result.Where), BitsOf, _reading);

        string BitsOf(string key) =>
            result.Spelling(key, width) is { Length: > 0 } bits
                ? bits
                : throw result.Invalid("a shot holds no bits. Run circuits that measure.");
    }

    private void CompareStatedShots(CircuitResult result, CircuitCounts circuit)
    {
        if (result.StatedShots is { } stated && circuit.Shots > 0 && stated != circuit.Shots)
            _reading.WarnOnce(
                "shots",
                Invariant(
                    $"{result.Where}: the result states {stated} shots but holds {circuit.Shots}. "
                        + $"Those that it holds are used."
                )
            );
    }

    private void ChooseRegisters()
    {
        var layouts = _answers.Where(HasSeveralRegisters).GroupBy(answer => RegisterChoice.KeyOf(answer.Result.Registers));
        foreach (IGrouping<string, Answer> layout in layouts)
        {
            var choice = new RegisterChoice(layout.First().Result.Registers);
            foreach (string bits in layout.SelectMany(answer => answer.Circuit.Counts.Keys))
                choice.See(bits);

            int[] positions = choice.Positions(_reading.Options.OutcomeBits, FinalBits(layout.First().Circuit));
            foreach (Answer answer in layout)
                answer.Circuit.Respell(bits => Bits.Select(bits, positions));
        }

        static bool HasSeveralRegisters(Answer answer)
        {
            long width = answer.Result.Registers.Sum(register => (long)register.Width);
            return answer.Result.Registers.Count > 1 && answer.Circuit.Counts.Keys.FirstOrDefault()?.Length == width;
        }
    }

    private static int FinalBits(CircuitCounts circuit) => circuit.Tally.Label.Readout?.Length ?? 0;

    /// <summary>Where the outputs were read, their bits come last.</summary>
    private void SplitOffFinal(Answer answer)
    {
        int finalBits = FinalBits(answer.Circuit);
        if (finalBits == 0)
        {
            CheckNoFinalIsLost(answer.Result);
            return;
        }

        int width = answer.Circuit.Counts.Keys.FirstOrDefault()?.Length ?? 0;
        int outcomeBits = _reading.Options.OutcomeBits ?? Math.Max(1, width - finalBits);
        if (width != outcomeBits + finalBits)
        {
            throw answer.Result.Invalid(
                Invariant($"a shot has {width} bits, and should have {outcomeBits} of the outcome and {finalBits} of the final readout. Save both registers together, as join_data() does in Qiskit."),
                ErrorId.QubitMismatch
            );
        }

        answer.Circuit.Respell(bits => bits.Insert(outcomeBits, " "));
    }

    private void CheckNoFinalIsLost(CircuitResult result)
    {
        if (_reading.Options.FinalBits > 0)
        {
            throw result.Invalid(
                "the target keeps its state, and a preparation alone does not say how the outputs were read. Save each result under its circuit's name.",
                ErrorId.IncompleteCounts
            );
        }

        if (_reading.Options.OutcomeBits is null && result.Registers.Any(RegisterChoice.IsFinal))
        {
            _reading.WarnOnce(
                "final",
                $"{result.Where}: nothing says along which axes the register final was read, so its bits are taken as part of the outcome. For a target that keeps its state, give -Plan."
            );
        }
    }

    private void CompareQubits()
    {
        List<CircuitResult> known =
        [
            .. _answers.Select(answer => answer.Result).Where(result => result.Qubits is not null),
        ];
        if (known.Find(result => result.Qubits != known[0].Qubits) is { } other)
        {
            _reading.WarnOnce(
                "layouts",
                $"{other.Where}: this circuit read the qubits {Excerpt.Of(other.Qubits)} and the first read "
                    + $"{Excerpt.Of(known[0].Qubits)}. The estimate holds only if every setting meets the same "
                    + $"measurement: run them all on one layout."
            );
        }
    }

    /// <summary>
    /// Results that are matched by position have one witness left: a plan's settings often differ in shots.
    /// </summary>
    private void ComparePlannedShots()
    {
        List<Answer> matched = _answers.FindAll(answer => PlannedShots(answer) is not null);
        Answer? fewer = matched.Find(answer => answer.Circuit.Shots < PlannedShots(answer));
        Answer? more = matched.Find(answer => answer.Circuit.Shots > PlannedShots(answer));
        IEnumerable<long> taken = matched.Select(answer => answer.Circuit.Shots);
        if (fewer is null || more is null || taken.Distinct().Count() == 1)
            return;

        string example = Invariant(
            $"{more.Result.Where}: this result holds {more.Circuit.Shots} shots and "
                + $"{_reading.Name(more.Circuit.Setting!.Value)} asks for {PlannedShots(more)}"
        );
        if (taken.Order().SequenceEqual(matched.Select(answer => PlannedShots(answer)!.Value).Order()))
        {
            throw new QFidelityException(
                ErrorId.InvalidCounts,
                $"{example}. The results have the plan's shots in another order, so they are out of order or "
                    + $"belong to another plan. Put them in running order, or save each under its circuit's name."
            );
        }

        _reading.WarnOnce(
            "planned",
            $"{example}, while others hold too few. They are matched by position: "
                + $"check that they are of this plan, in running order."
        );
    }

    private long? PlannedShots(Answer answer) =>
        answer.Circuit.Setting is { } place ? _reading.Options.Settings![place].Shots : null;

    private sealed record Answer(CircuitResult Result, CircuitCounts Circuit);
}

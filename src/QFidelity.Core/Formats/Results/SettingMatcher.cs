namespace QFidelity.Formats.Results;

/// <summary>
/// Finds the setting that each result answers: by its Id if all have one, else by what it prepared if all say so, else
/// by position. Whatever else a result says of itself must then agree with its setting.
/// </summary>
internal sealed class SettingMatcher(IReadOnlyList<CircuitResult> results, CountReading reading)
{
    private readonly IReadOnlyList<ExpectedCircuit> _settings = reading.Options.Settings ?? [];

    /// <summary>
    /// The place of each result among the settings; null if nothing but the order of the files tells.
    /// </summary>
    public int[]? Match()
    {
        if (results.Count == 0 || _settings.Count == 0)
            return null;

        CheckPlans();
        int[]? places = ById() ?? ByNumber() ?? ByPreparation() ?? ByRow();
        if (places is not null)
            CheckDistinct(places);
        else if (!HasPlan)
            CheckNamesAscend();
        return places;
    }

    /// <summary>Refuses a result whose label contradicts the setting that it was given.</summary>
    public void Check(CircuitResult result, int place)
    {
        ResultLabel label = result.Label;
        if (!Fits(label, _settings[place]))
        {
            string prepared = Excerpt.Of($"{label.Preparation} {label.Readout}".Trim());
            throw result.Invalid(
                $"this result is labelled {prepared}, but is matched to {reading.Name(place)}. "
                    + $"Give the plan that ran, with all its results.",
                ErrorId.InvalidCounts
            );
        }

        if (HasPlan && label.Id is { } id && id - FirstId != place)
        {
            throw result.Invalid(
                Invariant(
                    $"this result is named after setting {id}, but stands in the place of {reading.Name(place)}. "
                        + $"Others have no name, so all are matched by position. "
                        + $"Name every result, or put them in running order."
                ),
                ErrorId.InvalidCounts
            );
        }
    }

    private bool HasPlan => _settings[0].Shots is not null;

    /// <summary>A script that makes its own names may count from 0.</summary>
    private int FirstId { get; } = results.Any(result => result.Label is { Id: 0, Plan: null }) ? 0 : 1;

    private static bool Fits(ResultLabel label, ExpectedCircuit setting) =>
        (label.Preparation is null || label.Preparation == PreparationText.Normalize(setting.Preparation))
        && (label.Readout is null || setting.Readout is null || label.Readout == setting.Readout);

    private void CheckPlans()
    {
        string? expected = reading.Options.PlanName;
        foreach (CircuitResult result in results)
        {
            if (expected is not null && result.Label.Plan is { } name && name != expected)
            {
                throw result.Invalid(
                    $"this is a result of another plan: its circuit came from {name}, and -Plan is "
                        + $"{expected}. Use Import-FidelityPlan on the folder whose circuits ran.",
                    ErrorId.InvalidCounts
                );
            }
        }
    }

    /// <summary>A list of preparations has no Ids, so it cannot undo an order that the names show to be odd.</summary>
    private void CheckNamesAscend()
    {
        int?[] numbers = [.. results.Select(result => result.Label.Id ?? result.Label.Number)];
        if (numbers.Contains(null) || numbers.SequenceEqual(numbers.Order()))
            return;
        reading.WarnOnce(
            "names",
            $"{results[0].File}: the results are not in the order of their names. "
                + $"They are matched to -Preparation by position; with -Plan they would be matched by name."
        );
    }

    private int[]? ById()
    {
        if (!HasPlan || results.Any(result => result.Label.Id is null))
            return null;

        int[] places = [.. results.Select(result => result.Label.Id!.Value - FirstId)];
        int stranger = Array.FindIndex(places, place => place < 0 || place >= _settings.Count);
        if (stranger < 0)
            return places;
        throw results[stranger]
            .Invalid(
                Invariant(
                    $"this result is named after setting {results[stranger].Label.Id}, and the plan has "
                        + $"{_settings.Count} settings. Give the plan that ran."
                ),
                ErrorId.InvalidCounts
            );
    }

    /// <summary>A user's own numbers count only if they run through the settings, from 0 or from 1.</summary>
    private int[]? ByNumber()
    {
        if (!HasPlan || results.Any(result => result.Label.Number is null))
            return null;

        int first = Math.Min(1, results.Min(result => result.Label.Number!.Value));
        int[] places = [.. results.Select(result => result.Label.Number!.Value - first)];
        bool areSettings = places.Max() < _settings.Count && places.Distinct().Count() == places.Length;
        return areSettings ? places : null;
    }

    /// <summary>Settings that prepare the same are answered in their order.</summary>
    private int[]? ByPreparation()
    {
        bool hasReadout = _settings[0].Readout is not null;
        if (results.Any(result => result.Label.Preparation is null || (hasReadout && result.Label.Readout is null)))
            return null;

        Dictionary<string, Queue<int>> open = Enumerable
            .Range(0, _settings.Count)
            .GroupBy(place => KeyOf(PreparationText.Normalize(_settings[place].Preparation), _settings[place].Readout))
            .ToDictionary(group => group.Key, group => new Queue<int>(group));
        int[] places = new int[results.Count];
        foreach (int index in RowOrder() ?? Enumerable.Range(0, results.Count))
        {
            string key = KeyOf(results[index].Label.Preparation!, results[index].Label.Readout);
            if (!open.TryGetValue(key, out Queue<int>? queue) || !queue.TryDequeue(out places[index]))
            {
                string problem = queue is null
                    ? "no setting prepares that"
                    : "every setting that prepares that has its result already";
                throw results[index]
                    .Invalid(
                        $"this result is of {Excerpt.Of(key)}, and {problem}. "
                            + $"Give each job's file once, with the plan that it ran.",
                        ErrorId.InvalidCounts
                    );
            }
        }

        return places;

        string KeyOf(string preparation, string? readout) => hasReadout ? $"{preparation} {readout}" : preparation;
    }

    private int[]? ByRow()
    {
        if (RowOrder() is not { } order || results.Count > _settings.Count)
            return null;

        int[] places = new int[results.Count];
        for (int place = 0; place < places.Length; place++)
            places[order[place]] = place;
        return places;
    }

    /// <summary>
    /// The results in running order, if each gives its row in a table. A row that recurs starts a new table.
    /// </summary>
    private List<int>? RowOrder()
    {
        if (results.Any(result => result.Row is null))
            return null;

        List<SortedDictionary<int, int>> tables =
        [
            [],
        ];
        for (int index = 0; index < results.Count; index++)
        {
            if (tables[^1].ContainsKey(results[index].Row!.Value))
                tables.Add([]);
            tables[^1][results[index].Row!.Value] = index;
        }

        foreach (SortedDictionary<int, int> table in tables.Where(table => table.Keys.Last() >= table.Count))
        {
            int missing = Enumerable.Range(0, table.Count).First(row => !table.ContainsKey(row));
            throw results[table.Values.Last()]
                .Invalid(
                    Invariant(
                        $"this program has no result for inputsIndex {missing}. "
                            + $"Give every executable's file, program by program."
                    ),
                    ErrorId.IncompleteCounts
                );
        }

        return [.. tables.SelectMany(table => table.Values)];
    }

    private void CheckDistinct(int[] places)
    {
        Dictionary<int, CircuitResult> answers = [];
        for (int index = 0; index < places.Length; index++)
        {
            if (!answers.TryAdd(places[index], results[index]))
            {
                throw results[index]
                    .Invalid(
                        $"this is a second result for {reading.Name(places[index])}, after that in "
                            + $"{answers[places[index]].Where}. Give each job's file once, and import each run of "
                            + $"a plan by itself.",
                        ErrorId.InvalidCounts
                    );
            }
        }
    }
}

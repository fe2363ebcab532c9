namespace QFidelity.Estimation.Checks;

/// <summary>The counts of one setting, as the checks see them.</summary>
/// <param name="Key">The setting.</param>
/// <param name="Trials">
/// Its shots. Where only events are known, its exposure, scaled so that a unit yields one event on average.
/// </param>
/// <param name="Counts">Its shots by outcome.</param>
/// <param name="IsEvents">Whether the counts are events, whose total is itself a matter of chance.</param>
internal sealed record FitRow(SettingKey Key, double Trials, IReadOnlyDictionary<Outcome, long> Counts, bool IsEvents)
{
    public Preparation Preparation => Key.Preparation;

    /// <summary>The pass of a plan that gave these counts. Null for a row that holds all of a setting's.</summary>
    public int? Pass { get; init; }

    /// <summary>The shots in which the device announced something.</summary>
    public double Announced => Counts.Sum(count => count.Key.IsLost ? 0 : (double)count.Value);

    /// <summary>Rows whose every trial was counted.</summary>
    public static FitRow[] OfTrials(CountSet counts) =>
        [.. counts.Keys.Select(key => new FitRow(key, counts.ShotsOf(key), counts[key], IsEvents: false))];

    /// <summary>
    /// A row for each preparation in each pass of a plan, or null unless every shot says which pass gave it.
    /// </summary>
    public static FitRow[]? OfPasses(CountSet counts)
    {
        if (counts.Passes.Values.Sum(pass => pass.Shots) < counts.Shots)
            return null;
        return
        [
            .. counts.Passes.SelectMany(pass =>
                ByPreparation(OfTrials(pass.Value)).Select(row => row with { Pass = pass.Key })
            ),
        ];
    }

    /// <summary>Rows of events. A setting that has an exposure and no event is a row too.</summary>
    public static FitRow[] OfEvents(CountSet counts, IReadOnlyDictionary<SettingKey, double> exposures)
    {
        double rate = counts.Shots / exposures.Values.Sum();
        return [.. exposures.Select(row => new FitRow(row.Key, rate * row.Value, counts[row.Key], IsEvents: true))];
    }

    /// <summary>One row for each preparation, added over its readouts and without their final bits.</summary>
    public static FitRow[] ByPreparation(FitRow[] rows)
    {
        if (rows.All(row => row.Key.Readout is null))
            return rows;
        return [.. rows.GroupBy(row => row.Preparation).Select(same => Merged(same.Key, [.. same], WithoutFinal))];
    }

    /// <summary>The same row without the bits of its final readout.</summary>
    public FitRow OutcomesOnly() => Merged(Key, [this], WithoutFinal);

    /// <summary>The same row, telling only whether the device announced something.</summary>
    public FitRow TotalOnly() => Merged(Key, [this], outcome => outcome.IsLost ? outcome : default);

    /// <summary>The row as it would be if the labels of two preparations were exchanged.</summary>
    public FitRow Swapped(RowPair pair)
    {
        if (Preparation == pair.One)
            return this with { Key = Key with { Preparation = pair.Other } };
        return Preparation == pair.Other ? this with { Key = Key with { Preparation = pair.One } } : this;
    }

    private static Outcome WithoutFinal(Outcome outcome) => outcome.IsLost ? outcome : new Outcome(outcome.Bits);

    private static FitRow Merged(SettingKey key, FitRow[] rows, Func<Outcome, Outcome> outcomeFor)
    {
        Dictionary<Outcome, long> counts = [];
        foreach (var (outcome, shots) in rows.SelectMany(row => row.Counts))
        {
            Outcome merged = outcomeFor(outcome);
            counts[merged] = counts.GetValueOrDefault(merged) + shots;
        }

        return new FitRow(key, rows.Sum(row => row.Trials), counts, rows[0].IsEvents);
    }
}

/// <summary>Two preparations whose counts may stand under each other's label.</summary>
internal sealed record RowPair(Preparation One, Preparation Other)
{
    public override string ToString() => One.CompareTo(Other) < 0 ? $"{One} and {Other}" : $"{Other} and {One}";
}

namespace QFidelity.Planning;

/// <summary>
/// A fixed plan for a target that announces only some outcomes. Its shots are trials, and only the events among them
/// tell.
/// </summary>
internal sealed class LossyPlanner(Pvm target, PlanOptions options, SeededRandom random, Work work)
{
    /// <summary>
    /// The events that the bets on a ratio take, over those of one Kelly bet. It leaves room for an unlucky run too.
    /// </summary>
    private const double Overhead = 1.3;

    private readonly long _allowedSettings = Layout.Allowed(options);
    private readonly long _settingSize = options.ShotsPerSetting ?? 1;
    private readonly double _risk = Accuracy.Risk(options.Accuracy.Confidence);
    private readonly double _success = options.SuccessOf(target);
    private readonly double _noise = options.ExpectedNoise(target);

    public Allocation Allocate()
    {
        var design = (EventDesign)
            Designer.Usable(options.DesignFor(target, options.Accuracy, options.MaxSettings, work), target);
        Forecast forecast = design.Forecast(_noise, work);
        double trials = options.Shots
            ?? Math.Ceiling(Overhead * forecast.Needs(options.Accuracy.Precision, _risk).Scores / _success);
        if (options.ShotsPerSetting is null || options.MaxSettings is null)
            Costs.CheckBudget(Math.Log10(trials), options, target, work);

        long units = (long)Math.Ceiling(trials / _settingSize);
        if (options.ShotsPerSetting is not null)
            units = Math.Min(units, _allowedSettings);

        bool runsEveryPreparation =
            Designer.FitsTable(target.Form) && design.PreparationCount <= Math.Min(_allowedSettings, units);
        return runsEveryPreparation
            ? EveryPreparation((AxisDesign)design.Inner, units, forecast)
            : Drawn(design, units, forecast);
    }

    private Allocation EveryPreparation(AxisDesign axes, long units, Forecast forecast)
    {
        var table = TableDesign.From(target.Form.ToDense(), axes);
        long[] parts = Layout.Apportion(table.Chances, units);
        Allotment[] shots = [.. table.Keys.Zip(parts, (key, part) => new Allotment(key, part * _settingSize))];
        return new Allocation(
            shots,
            new TableScoring(table, _noise),
            Reached(forecast, (double)units * _settingSize * _success)
        );
    }

    /// <summary>A draw is one unit of evidence, worth its share of events, however many trials it is given.</summary>
    private Allocation Drawn(EventDesign design, long units, Forecast forecast)
    {
        bool allAreAllowed = options.ShotsPerSetting is null && design.PreparationCount <= _allowedSettings;
        long draws = allAreAllowed ? units : Math.Min(units, _allowedSettings);
        Layout.CheckCapacity(
            options.ShotsPerSetting is null ? Math.Min(draws, design.PreparationCount) : draws,
            target
        );

        List<Draw> drawn = Draw.Merge(design.Draw(draws, random, work), work);
        long trialsPerDraw = units / draws * _settingSize;
        Allotment[] shots = [.. drawn.Select(draw => new Allotment(draw.Key, draw.Count * trialsPerDraw))];
        return new Allocation(shots, new DrawScoring(design, _noise, drawn), Reached(forecast, draws * _success));
    }

    private double Reached(Forecast forecast, double events)
    {
        double reach = forecast.Reach(events / Overhead, _risk);
        return options.Shots is null && reach < 1.01 * options.Accuracy.Precision ? options.Accuracy.Precision : reach;
    }
}

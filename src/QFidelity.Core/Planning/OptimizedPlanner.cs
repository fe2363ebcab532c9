namespace QFidelity.Planning;

/// <summary>
/// A fixed Optimized plan: every preparation of a table where the limits allow that, and independent draws otherwise.
/// </summary>
internal sealed class OptimizedPlanner(Pvm target, PlanOptions options, SeededRandom random, Work work)
{
    /// <summary>
    /// The width achieved follows the errors that happen to occur. This much room, in standard errors of their number,
    /// covers most runs.
    /// </summary>
    private const double Room = 1.5;

    private readonly long _allowedSettings = Layout.Allowed(options);
    private readonly long _settingSize = options.ShotsPerSetting ?? 1;
    private readonly double _risk = FixedBets.MainStakeShare * Accuracy.Risk(options.Accuracy.Confidence);

    /// <summary>The chance p of a random answer that gives the expected fidelity, F = 1 − p (1 − 1/outcomes).</summary>
    private readonly double _noise = Math.Clamp(
        (1 - options.ExpectedFidelity) / (1 - (target.KeepsState ? 0 : Math.ScaleB(1, -target.OutcomeBits))),
        0,
        1
    );

    public Allocation Allocate()
    {
        Design design = ChooseDesign();
        double wanted = options.Shots ?? Needed(design.Forecast(_noise, work));
        if (options.ShotsPerSetting is null || options.MaxSettings is null)
            CheckShots(wanted);

        if (design is TableDesign table && table.PreparationCount <= Math.Min(_allowedSettings, wanted))
            return EveryPreparation(table, wanted);
        return Drawn(design, wanted);
    }

    private Design ChooseDesign()
    {
        // With shots given, the precision that they reach is about 1/√shots.
        Accuracy aim = options.Accuracy;
        if (options.Shots is long shots)
            aim = aim with { Precision = Math.Min(0.5, 1.5 / Math.Sqrt(shots)) };

        int maxSettings = (int)Math.Min(_allowedSettings, int.MaxValue);
        return Designer.Usable(Designer.For(target, aim, maxSettings, work), target);
    }

    private double Needed(Forecast forecast)
    {
        double scores = forecast.Needs(options.Accuracy.Precision, _risk).Scores;
        double errors = 1 + scores * (1 - options.ExpectedFidelity) / 2;
        return Math.Ceiling(scores * (1 + Room / Math.Sqrt(errors)));
    }

    private void CheckShots(double shots)
    {
        Costs.CheckBudget(Math.Log10(shots), options, target, work);
        Limits.Check(shots, Limits.BettingShots, "The shots of an Optimized plan", "Ask for a wider -Precision.");
    }

    /// <summary>Shots are dealt out in units of one, or of -ShotsPerSetting.</summary>
    private Allocation EveryPreparation(TableDesign table, double wanted)
    {
        CheckShots(table.PreparationCount * _settingSize);
        long mostUnits = options.ShotsPerSetting is null
            ? options.Shots ?? Limits.BettingShots
            : Math.Min(_allowedSettings, Limits.BettingShots / _settingSize);

        // Rounding to whole units shifts the shares, which raises the variance; more units make up for it.
        double tried = Math.Max(table.PreparationCount, Math.Ceiling(wanted / _settingSize));
        while (true)
        {
            long units = (long)Math.Min(tried, mostUnits);
            long[] parts = Layout.Apportion(table.Chances, units);
            double[] shares = Array.ConvertAll(parts, part => (double)part / units);
            Forecast forecast = table.Reweighted(shares).Forecast(_noise, work);

            bool isEnough = options.Shots is null && Needed(forecast) <= 1.001 * units * _settingSize;
            if (isEnough || units == mostUnits)
            {
                Allotment[] shots = [.. table.Keys.Zip(parts, (key, part) => new Allotment(key, part * _settingSize))];
                double precision = isEnough
                    ? options.Accuracy.Precision
                    : forecast.Reach((double)units * _settingSize, _risk);
                return new Allocation(shots, new TableScoring(table, _noise), precision);
            }

            tried = Math.Ceiling(1.02 * tried);
        }
    }

    private Allocation Drawn(Design design, double wanted)
    {
        bool hasFixedSize = options.ShotsPerSetting is not null;
        double needed =
            options.Shots / _settingSize
            ?? (_settingSize == 1 ? wanted : Needed(design.Forecast(_noise, work, _settingSize)));

        // Equal draws share a setting, so where all the preparations are allowed, the draws need no limit.
        bool allAreAllowed = !hasFixedSize && design.PreparationCount <= _allowedSettings;
        long mostDraws = allAreAllowed ? Limits.BettingShots : Math.Min(_allowedSettings, Limits.BettingShots);
        long draws = (long)Math.Min(needed, mostDraws);

        double total = hasFixedSize ? (double)draws * _settingSize : wanted;
        CheckShots(total);
        Layout.CheckCapacity(hasFixedSize ? draws : Math.Min(draws, design.PreparationCount), target);

        List<Draw> drawn = Draw.Merge(design.Draw(draws, random, work), work);
        long shotsPerDraw = (long)total / draws;
        bool isEnough = options.Shots is null && draws >= needed;
        double precision = isEnough
            ? options.Accuracy.Precision
            : design.Forecast(_noise, work, shotsPerDraw).Reach(draws, _risk);
        return new Allocation(
            Spread(drawn, shotsPerDraw, spare: (long)total % draws),
            new DrawScoring(design, _noise, drawn),
            precision
        );
    }

    /// <summary>Gives each draw its shots, and the first draws one more each until the spare ones are used.</summary>
    private static List<Allotment> Spread(List<Draw> drawn, long shotsPerDraw, long spare)
    {
        List<Allotment> shots = [];
        foreach (Draw draw in drawn)
        {
            long extra = Math.Min(spare, draw.Count);
            spare -= extra;
            shots.Add(new Allotment(draw.Key, draw.Count * shotsPerDraw + extra));
        }

        return shots;
    }
}

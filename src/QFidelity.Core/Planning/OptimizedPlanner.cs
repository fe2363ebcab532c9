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

    /// <summary>It also follows the luck of the deal, for which there are this many times the shots.</summary>
    private const double DealRoom = 1.08;

    private readonly long _allowedSettings = Layout.Allowed(options);
    private readonly long _settingSize = options.ShotsPerSetting ?? 1;
    private readonly double _risk = Accuracy.Risk(options.Accuracy.Confidence);

    private readonly double _noise = options.ExpectedNoise(target);

    /// <summary>A plan of version 1 is made again to resume its checkpoint, and must come out as it did.</summary>
    private bool IsVersion1 => options.Version == 1;

    public Allocation Allocate()
    {
        Design design = ChooseDesign();
        double wanted = options.Shots ?? Needed(design.Forecast(_noise, work));
        if (options.ShotsPerSetting is null || options.MaxSettings is null)
            CheckShots(wanted);

        if (design is TableDesign table && table.PreparationCount <= Math.Min(_allowedSettings, wanted))
            return EveryPreparation(table, wanted);
        return EverySetting(design, wanted) ?? Drawn(design, wanted);
    }

    private Design ChooseDesign()
    {
        // With shots given, the precision that they reach is about 1/√shots.
        Accuracy aim = options.Accuracy;
        if (options.Shots is long shots)
            aim = aim with { Precision = Math.Min(0.5, 1.5 / Math.Sqrt(shots)) };

        int maxSettings = (int)Math.Min(_allowedSettings, int.MaxValue);
        return Designer.Usable(options.DesignFor(target, aim, maxSettings, work), target);
    }

    private double Needed(Forecast forecast, double thinnest = double.PositiveInfinity)
    {
        double precision = options.Accuracy.Precision;
        double scores = IsVersion1
            ? forecast.Needs(precision, FixedBets.MainStakeShare * _risk).Scores
            : AimedCost.Needs(forecast, precision, _risk, thinnest);
        double errors = 1 + scores * (1 - options.ExpectedFidelity) / 2;
        return Math.Ceiling((IsVersion1 ? 1 : DealRoom) * scores * (1 + Room / Math.Sqrt(errors)));
    }

    private double Reach(Forecast forecast, double scores, double thinnest = double.PositiveInfinity) =>
        IsVersion1
            ? forecast.Reach(scores, FixedBets.MainStakeShare * _risk)
            : AimedCost.Reach(forecast, scores, _risk, thinnest);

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
            var (parts, forecast, cutoff) = BestDivision(table, units);
            bool isEnough = options.Shots is null && Needed(forecast, cutoff.Thinnest) <= 1.001 * units * _settingSize;
            if (isEnough || units == mostUnits)
            {
                Allotment[] shots = [.. table.Keys.Zip(parts, (key, part) => new Allotment(key, part * _settingSize))];
                double precision = isEnough
                    ? options.Accuracy.Precision
                    : Reach(forecast, (double)units * _settingSize, cutoff.Thinnest);
                return new Allocation(shots, new TableScoring(table, _noise), precision);
            }

            tried = Math.Ceiling(1.02 * tried);
        }
    }

    /// <summary>
    /// The rarest preparation limits the number of blocks that the shots can be dealt into, so it pays to give the rare
    /// ones more than their chances say.
    /// </summary>
    private Division BestDivision(TableDesign table, long units)
    {
        Division best = Divide(table, units, leastChance: 0);
        if (IsVersion1)
            return best;

        for (long leastShots = 8; leastShots <= 512; leastShots *= 2)
        {
            double leastChance = (double)leastShots / (units * _settingSize);
            if (leastShots <= best.Parts.Min() * _settingSize || leastChance * table.PreparationCount > 1)
                continue;

            Division raised = Divide(table, units, leastChance);
            if (raised.Cutoff.Width < best.Cutoff.Width)
                best = raised;
        }

        return best;
    }

    private Division Divide(TableDesign table, long units, double leastChance)
    {
        long[] parts = Layout.Apportion(
            Array.ConvertAll(table.Chances, chance => Math.Max(chance, leastChance)),
            units
        );
        double[] shares = Array.ConvertAll(parts, part => (double)part / units);
        Forecast forecast = table.Reweighted(shares).Forecast(_noise, work);
        return new Division(
            parts,
            forecast,
            Cutoff.For(Array.ConvertAll(parts, part => part * _settingSize), forecast)
        );
    }

    /// <summary>
    /// With -ShotsPerSetting, a drawn setting is one unit of evidence however many shots it has. Running every setting
    /// makes each shot count. Null if the design cannot list them, or if drawing would take fewer.
    /// </summary>
    private Allocation? EverySetting(Design design, double wanted)
    {
        if (_settingSize == 1)
            return null;

        double ifDrawn = options.Shots / _settingSize ?? Needed(design.Forecast(_noise, work, _settingSize));
        double mostUnits = Math.Min(Math.Min(ifDrawn, _allowedSettings), Layout.Capacity(target));
        if (design.PreparationCount > mostUnits || design.EverySetting()?.ToArray() is not { } settings)
            return null;

        double allDraws = settings.Sum(setting => (double)setting.Count);
        double[] chances = Array.ConvertAll(settings, setting => setting.Count / allDraws);
        for (
            double tried = Math.Max(settings.Length, Math.Ceiling(wanted / _settingSize));
            ;
            tried = Math.Ceiling(1.05 * tried)
        )
        {
            long units = (long)Math.Min(tried, mostUnits);
            CheckShots((double)units * _settingSize);
            long[] shots = Array.ConvertAll(Layout.Apportion(chances, units), part => part * _settingSize);
            Forecast forecast = new Reweighting(design, settings, shots, _noise, work).Forecast;
            double thinnest = Cutoff.For(shots, forecast).Thinnest;
            bool isEnough = options.Shots is null && Needed(forecast, thinnest) <= shots.Sum();
            if (isEnough || tried >= mostUnits)
            {
                return new Allocation(
                    [.. settings.Zip(shots, (setting, own) => new Allotment(setting.Key, own))],
                    new DrawScoring(design, _noise, settings) { IsEverySetting = true },
                    isEnough ? options.Accuracy.Precision : AimedCost.Reach(forecast, shots.Sum(), _risk, thinnest)
                );
            }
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
            : Reach(design.Forecast(_noise, work, shotsPerDraw), draws);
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

    /// <summary>The units of each preparation, the scores that they give, and how those will be dealt.</summary>
    private sealed record Division(long[] Parts, Forecast Forecast, Cutoff Cutoff);
}

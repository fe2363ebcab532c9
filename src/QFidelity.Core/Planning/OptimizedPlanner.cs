namespace QFidelity.Planning;

/// <summary>
/// A fixed Optimized plan: every preparation of a table where the limits allow that, and independent draws otherwise.
/// </summary>
internal sealed class OptimizedPlanner(Pvm target, PlanOptions options, SeededRandom random, Work work)
{
    /// <summary>
    /// The share of a fixed plan's wealth that is staked for the expected device. The rest insures against any other.
    /// </summary>
    public const double MainStakeShare = 0.7;

    /// <summary>
    /// The width achieved follows the errors that happen to occur. This much room, in standard errors of their number,
    /// covers most runs.
    /// </summary>
    private const double Room = 1.5;

    private readonly long _allowed = Layout.Allowed(options);
    private readonly long _size = options.ShotsPerSetting ?? 1;
    private readonly double _risk = MainStakeShare * Accuracy.Risk(options.Accuracy.Confidence);
    private readonly double _noise = Math.Clamp(
        (1 - options.ExpectedFidelity) / (1 - Math.ScaleB(1, -target.OutcomeBits)),
        0,
        1
    );

    public Allocation Allocate()
    {
        // With shots given, the precision that they reach is about 1/√shots.
        Accuracy aim = options.Shots is long shots
            ? options.Accuracy with
            {
                Precision = Math.Min(0.5, 1.5 / Math.Sqrt(shots)),
            }
            : options.Accuracy;
        Design design = Designer.Usable(Designer.For(target, aim, (int)Math.Min(_allowed, int.MaxValue), work), target);
        double wanted = options.Shots ?? Needed(design.Forecast(_noise, work));
        if (options.ShotsPerSetting is null || options.MaxSettings is null)
            CheckShots(wanted);
        return design is TableDesign table && table.PreparationCount <= Math.Min(_allowed, wanted)
            ? EveryPreparation(table, wanted)
            : Drawn(design, wanted);
    }

    private double Needed(Forecast forecast)
    {
        double scores = forecast.Needs(options.Accuracy.Precision, _risk).Scores;
        return Math.Ceiling(scores * (1 + Room / Math.Sqrt(1 + scores * (1 - options.ExpectedFidelity) / 2)));
    }

    private void CheckShots(double shots)
    {
        Costs.CheckBudget(Math.Log10(shots), options, target, work);
        Limits.Check(shots, Limits.BettingShots, "The shots of an Optimized plan", "Ask for a wider -Precision.");
    }

    private Allocation EveryPreparation(TableDesign table, double wanted)
    {
        CheckShots(table.PreparationCount * _size);

        // Rounding to whole settings shifts the shares, which raises the variance; more settings make up for it.
        long most = options.ShotsPerSetting is null
            ? options.Shots ?? Limits.BettingShots
            : Math.Min(_allowed, Limits.BettingShots / _size);
        for (
            double settings = Math.Max(table.PreparationCount, Math.Ceiling(wanted / _size));
            ;
            settings = Math.Ceiling(1.02 * settings)
        )
        {
            long total = (long)Math.Min(settings, most);
            long[] parts = Layout.Apportion(table.Chances, total);
            Forecast forecast = table
                .Reweighted(Array.ConvertAll(parts, part => (double)part / total))
                .Forecast(_noise, work);
            bool enough = options.Shots is null && Needed(forecast) <= 1.001 * total * _size;
            if (enough || total == most)
            {
                return new Allocation(
                    [.. table.Preparations.Zip(parts, (preparation, part) => (preparation, part * _size))],
                    new TableScoring(table, _noise),
                    enough ? options.Accuracy.Precision : forecast.Reach((double)total * _size, _risk)
                );
            }
        }
    }

    private Allocation Drawn(Design design, double wanted)
    {
        bool mergesWithinLimit = options.ShotsPerSetting is null && design.PreparationCount <= _allowed;
        double needed = options.Shots / _size ?? (_size == 1 ? wanted : Needed(design.Forecast(_noise, work, _size)));
        long draws = (long)
            Math.Min(needed, mergesWithinLimit ? Limits.BettingShots : Math.Min(_allowed, Limits.BettingShots));
        double total = options.ShotsPerSetting is null ? wanted : (double)draws * _size;
        CheckShots(total);
        Layout.CheckCapacity(
            options.ShotsPerSetting is null ? Math.Min(draws, design.PreparationCount) : draws,
            target
        );

        var drawn = Layout.Merge(design.Draw(draws, random, work), work);
        long each = (long)total / draws,
            spare = (long)total % draws;
        (string, long)[] shots =
        [
            .. drawn.Select(draw =>
            {
                long extra = Math.Min(spare, draw.Count);
                spare -= extra;
                return (draw.Preparation, draw.Count * each + extra);
            }),
        ];
        bool enough = options.Shots is null && draws >= needed;
        return new Allocation(
            shots,
            new DrawScoring(design, _noise, drawn),
            enough ? options.Accuracy.Precision : design.Forecast(_noise, work, each).Reach(draws, _risk)
        );
    }
}

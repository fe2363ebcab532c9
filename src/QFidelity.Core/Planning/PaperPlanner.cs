namespace QFidelity.Planning;

/// <summary>
/// A paper protocol's plan, exactly as the paper gives it unless a limit on shots or settings forbids that. It draws
/// terms, gives each draw the shots that its scale calls for, and spreads those over the term's preparations.
/// </summary>
internal sealed class PaperPlanner(Pvm target, PlanOptions options, SeededRandom random, Work work)
{
    private readonly PaperProtocol _protocol = PaperProtocol.For(options.Protocol, target);
    private readonly long _allowedSettings = Layout.Allowed(options);
    private readonly long _settingSize = options.ShotsPerSetting ?? 1;

    /// <summary>
    /// The range of the scores of a plan with one preparation a draw, and a rough model of a good device to set stakes
    /// by.
    /// </summary>
    public static Forecast ThinForecast(PaperProtocol protocol, Pvm target, double gain, Work work)
    {
        double largest = gain * Math.Exp(protocol.LogMostScale(target, work));
        double lowest = protocol.Protocol == Protocol.Global ? 0 : -largest;
        Designer.CheckRange(largest - lowest, target);
        return new Forecast(new ScoreTally([(1, 0.95), (Math.Max(-1, lowest), 0.05)]), lowest, largest);
    }

    public Allocation Allocate()
    {
        Accuracy accuracy = options.Shots is long budget ? Affordable(budget) : options.Accuracy;
        RefuseIfHopeless(accuracy);

        // The choice rests on the target and the options alone. One that looked at the draws would bias them.
        if (MayNeedTooManySettings(accuracy))
            return Thin(options.Shots ?? ExpectedShots(accuracy));

        List<DrawnTerm> terms = DrawTerms(accuracy);
        double shots = terms.Sum(term => term.Shots);
        PlanOptions limits = options.Shots is null ? options : options with { MaxShots = Limits.Shots };
        Costs.CheckBudget(Math.Log10(shots), limits, target, work);

        var scoring = new PaperScoring(_protocol, accuracy, Shares(terms, _protocol.Draws(accuracy)));
        List<Draw> required = scoring.Required(work);
        return required.Count > _allowedSettings ? Thin(options.Shots ?? shots) : Fitted(required, scoring);
    }

    private double ExpectedShots(Accuracy accuracy) => _protocol.Cost(target, accuracy, work).ExpectedShots;

    /// <summary>The best accuracy whose expected cost is within a budget.</summary>
    private Accuracy Affordable(long shots)
    {
        return At(Bisect.Last(0, Math.Log(1e-9), steps: 40, log => ExpectedShots(At(log)) <= shots));

        Accuracy At(double logPrecision) => options.Accuracy with { Precision = Math.Exp(logPrecision) };
    }

    /// <summary>
    /// Refuses, before anything is drawn, a plan that even the luckiest draws would take past a limit.
    /// </summary>
    private void RefuseIfHopeless(Accuracy accuracy)
    {
        double logLeastPerDraw = _protocol.LogShotsPerDraw(_protocol.LogLeastScale(target), accuracy);
        double logLeastShots = Math.Log(_protocol.Draws(accuracy)) + logLeastPerDraw;
        if (logLeastShots > Math.Log(options.Shots is null ? options.MaxShots : Limits.Shots))
            Costs.CheckBudget(_protocol.Cost(target, accuracy, work).Log10ExpectedShots, options, target, work);

        int capacity = Layout.Capacity(target);
        if (_allowedSettings > capacity && _protocol.MayExceed(target, capacity, work))
            Layout.CheckCapacity(Math.Min(_allowedSettings, Math.Round(Math.Exp(logLeastShots))), target);
    }

    private bool MayNeedTooManySettings(Accuracy accuracy) =>
        _allowedSettings < long.MaxValue
        && ExpectedShots(accuracy) > _allowedSettings
        && _protocol.MayExceed(target, _allowedSettings, work);

    private List<DrawnTerm> DrawTerms(Accuracy accuracy)
    {
        List<DrawnTerm> terms = [];
        foreach (var (term, draws) in _protocol.Draw(target, (long)_protocol.Draws(accuracy), random, work))
        {
            work.Check();
            double logShots = _protocol.LogShotsPerDraw(_protocol.LogScale(target, term, work), accuracy);
            terms.Add(new DrawnTerm(term, draws, Math.Round(Math.Exp(logShots))));
        }

        return terms;
    }

    /// <summary>
    /// Spreads each term's shots over its preparations. Every draw has the same weight in the estimate.
    /// </summary>
    private List<Share> Shares(List<DrawnTerm> terms, double allDraws)
    {
        List<Share> shares = [];
        foreach (DrawnTerm drawn in terms)
        {
            foreach (Draw state in _protocol.Prepare(drawn.Term, drawn.Draws * (long)drawn.ShotsPerDraw, random))
            {
                work.Check();
                double weight = state.Count / (drawn.ShotsPerDraw * allDraws);
                shares.Add(new Share(state.Key.Preparation, drawn.Term, state.Count, weight));
                if (shares.Count > Layout.Capacity(target))
                    Layout.CheckCapacity(Math.Max(shares.Count, MostSettings(terms)), target);
            }
        }

        return shares;
    }

    /// <summary>A term has at most one setting for each shot, and for each of its 2^n eigenstates.</summary>
    private double MostSettings(List<DrawnTerm> terms) =>
        terms.Sum(term => Math.Min(term.Shots, Math.ScaleB(1, target.Qubits)));

    /// <summary>
    /// Rounds up to whole settings, or spreads exactly what the limits give. Fewer shots than required widen the
    /// interval.
    /// </summary>
    private Allocation Fitted(List<Draw> required, PaperScoring scoring)
    {
        long[] units = [.. required.Select(draw => (draw.Count - 1) / _settingSize + 1)];
        if (AvailableUnits(units) is long available)
            units = Layout.Apportion([.. required.Select(draw => (double)draw.Count)], available);
        Costs.CheckBudget(Math.Log10(units.Sum(part => (double)part * _settingSize)), options, target, work);

        double leastShare = Math.Min(
            1,
            required.Zip(units, (draw, part) => (double)part * _settingSize / draw.Count).Min()
        );
        double risk = Accuracy.Risk(options.Accuracy.Confidence);
        double precision = _protocol.HalfWidth(scoring.Accuracy!, risk, noise: 1 / Math.Sqrt(leastShare));
        return new Allocation(
            [.. required.Zip(units, (draw, part) => new Allotment(draw.Key, part * _settingSize))],
            scoring,
            precision
        );
    }

    /// <summary>
    /// The shots, or the settings of a fixed size, that the limits prescribe. Null if those wanted may be taken.
    /// </summary>
    private long? AvailableUnits(long[] wanted)
    {
        if (options.ShotsPerSetting is null)
            return options.Shots;
        return options.Shots is not null || wanted.Sum() > _allowedSettings ? _allowedSettings : null;
    }

    /// <summary>
    /// As many draws as there may be settings, each with a single preparation. The interval then comes from betting on
    /// the draws.
    /// </summary>
    private Allocation Thin(double wantedShots)
    {
        long draws = _allowedSettings;
        Layout.CheckCapacity(draws, target);
        Forecast forecast = ThinForecast(_protocol, target, gain: 1, work);

        double total = options.ShotsPerSetting is null
            ? Math.Max(draws, Math.Floor(wantedShots))
            : (double)draws * _settingSize;
        Costs.CheckBudget(Math.Log10(total), options, target, work);

        var shares =
            from drawn in _protocol.Draw(target, draws, random, work)
            from state in _protocol.Prepare(drawn.Term, drawn.Count, random)
            select new Share(state.Key.Preparation, drawn.Term, state.Count, (double)state.Count / draws);
        var scoring = new PaperScoring(_protocol, null, [.. shares]);

        List<Draw> states = scoring.Required(work);
        long[] shots = options.ShotsPerSetting is null
            ? Layout.Apportion([.. states.Select(state => (double)state.Count)], (long)total)
            : [.. states.Select(state => state.Count * _settingSize)];

        double risk = FixedBets.MainStakeShare * Accuracy.Risk(options.Accuracy.Confidence);
        return new Allocation(
            [.. states.Zip(shots, (state, part) => new Allotment(state.Key, part))],
            scoring,
            forecast.Reach(draws, risk)
        );
    }

    private sealed record DrawnTerm(Term Term, long Draws, double ShotsPerDraw)
    {
        public double Shots => Draws * ShotsPerDraw;
    }
}

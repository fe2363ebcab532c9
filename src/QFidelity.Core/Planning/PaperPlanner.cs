namespace QFidelity.Planning;

/// <summary>
/// A paper protocol's plan, exactly as the paper gives it unless a limit on shots or settings forbids that.
/// </summary>
internal sealed class PaperPlanner(Pvm target, PlanOptions options, SeededRandom random, Work work)
{
    private readonly PaperProtocol _protocol = PaperProtocol.For(options.Protocol, target);
    private readonly long _allowed = Layout.Allowed(options);
    private readonly long _size = options.ShotsPerSetting ?? 1;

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
        double draws = _protocol.Draws(accuracy),
            leastShots = Math.Log(draws) + _protocol.LogShotsPerDraw(_protocol.LogLeastScale(target), accuracy);
        if (leastShots > Math.Log(options.Shots is null ? options.MaxShots : Limits.Shots))
            Refuse(accuracy);
        if (_allowed > Layout.Capacity(target) && _protocol.MayExceed(target, Layout.Capacity(target), work))
            Layout.CheckCapacity(Math.Min(_allowed, Math.Round(Math.Exp(leastShots))), target);

        // The choice rests on the target and the options alone. One that looked at the draws would bias them.
        if (
            _allowed < long.MaxValue
            && ExpectedShots(accuracy) > _allowed
            && _protocol.MayExceed(target, _allowed, work)
        )
            return Thin(options.Shots ?? ExpectedShots(accuracy));

        var terms = _protocol
            .Draw(target, (long)draws, random, work)
            .Select(draw =>
            {
                work.Check();
                return (
                    draw.Term,
                    draw.Count,
                    Each: Math.Round(
                        Math.Exp(_protocol.LogShotsPerDraw(_protocol.LogScale(target, draw.Term, work), accuracy))
                    )
                );
            })
            .ToList();
        double total = terms.Sum(term => term.Count * term.Each);
        Costs.CheckBudget(
            Math.Log10(total),
            options.Shots is null ? options : options with { MaxShots = Limits.Shots },
            target,
            work
        );

        List<Share> shares = [];
        foreach (var (term, count, each) in terms)
        {
            foreach (var (preparation, shots) in _protocol.Prepare(term, count * (long)each, random))
            {
                work.Check();
                shares.Add(new Share(preparation, term, shots, shots / (each * draws)));
                if (shares.Count > Layout.Capacity(target))
                    Layout.CheckCapacity(
                        Math.Max(
                            shares.Count,
                            terms.Sum(other => Math.Min(other.Count * other.Each, Math.ScaleB(1, target.Qubits)))
                        ),
                        target
                    );
            }
        }

        var required = Layout.Merge(shares.Select(share => (share.Preparation, share.Shots)), work);
        return required.Count > _allowed
            ? Thin(options.Shots ?? total)
            : Fitted(required, new PaperScoring(_protocol, accuracy, shares));
    }

    private double ExpectedShots(Accuracy accuracy) => _protocol.Cost(target, accuracy, work).ExpectedShots;

    private void Refuse(Accuracy accuracy) =>
        Costs.CheckBudget(_protocol.Cost(target, accuracy, work).Log10ExpectedShots, options, target, work);

    /// <summary>The best accuracy whose expected cost is within a budget.</summary>
    private Accuracy Affordable(long shots) =>
        options.Accuracy with
        {
            Precision = Math.Exp(
                Bisect.Last(0, Math.Log(1e-9), steps: 40, log =>
                    ExpectedShots(options.Accuracy with { Precision = Math.Exp(log) }) <= shots
                )
            ),
        };

    /// <summary>
    /// Rounds up to whole settings, or spreads exactly what the limits give. Fewer shots than required widen the
    /// interval.
    /// </summary>
    private Allocation Fitted(List<(string Preparation, long Count)> required, PaperScoring scoring)
    {
        long[] parts = [.. required.Select(entry => (entry.Count - 1) / _size + 1)];
        long? available =
            options.ShotsPerSetting is null ? options.Shots
            : options.Shots is not null || parts.Sum() > _allowed ? _allowed
            : null;
        if (available is long total)
            parts = Layout.Apportion([.. required.Select(entry => (double)entry.Count)], total);
        Costs.CheckBudget(Math.Log10(parts.Sum(part => (double)part * _size)), options, target, work);

        double share = Math.Min(1, required.Zip(parts, (entry, part) => (double)part * _size / entry.Count).Min());
        double precision = _protocol.HalfWidth(
            scoring.Accuracy!,
            Accuracy.Risk(options.Accuracy.Confidence),
            1 / Math.Sqrt(share)
        );
        return new Allocation(
            [.. required.Zip(parts, (entry, part) => (entry.Preparation, part * _size))],
            scoring,
            precision
        );
    }

    /// <summary>
    /// As many draws as there may be settings, each with a single preparation. The interval then comes from betting on
    /// the draws.
    /// </summary>
    private Allocation Thin(double wanted)
    {
        Layout.CheckCapacity(_allowed, target);
        Forecast forecast = ThinForecast(_protocol, target, 1, work);
        double total = options.ShotsPerSetting is null
            ? Math.Max(_allowed, Math.Floor(wanted))
            : (double)_allowed * _size;
        Costs.CheckBudget(Math.Log10(total), options, target, work);

        List<Share> shares =
        [
            .. _protocol
                .Draw(target, _allowed, random, work)
                .SelectMany(draw =>
                    _protocol
                        .Prepare(draw.Term, draw.Count, random)
                        .Select(state => new Share(
                            state.Preparation,
                            draw.Term,
                            state.Count,
                            (double)state.Count / _allowed
                        ))
                ),
        ];
        var drawn = Layout.Merge(shares.Select(share => (share.Preparation, share.Shots)), work);
        long[] parts = options.ShotsPerSetting is null
            ? Layout.Apportion([.. drawn.Select(draw => (double)draw.Count)], (long)total)
            : [.. drawn.Select(draw => draw.Count * _size)];
        double risk = OptimizedPlanner.MainStakeShare * Accuracy.Risk(options.Accuracy.Confidence);
        return new Allocation(
            [.. drawn.Zip(parts, (draw, part) => (draw.Preparation, part))],
            new PaperScoring(_protocol, null, shares),
            forecast.Reach(_allowed, risk)
        );
    }
}

namespace QFidelity.Designs;

/// <summary>
/// The draws of a <see cref="FlowDesign"/>, scored for the fidelity of the outcomes alone. That is the mean value of
/// the group H of checks on the inputs. Only some preparations can read a check, so a shot scores
/// 1 + w · (mean value − 1), where w is the chance of its input axes under draws from H over their chance here.
/// </summary>
internal sealed class FlowOutcomeDesign : Design
{
    private readonly FlowDesign _design;
    private readonly PreparationError _error;
    private readonly FilledGroup _checks;

    /// <summary>The group N of the flows' input strings, which is what the preparations are drawn from.</summary>
    private readonly FilledGroup _prepared;
    private readonly double _gain;
    private readonly double _largestWeight;

    public FlowOutcomeDesign(FlowDesign design, PreparationError error, Work work)
    {
        FlowGroup group = design.Group;
        Fill[] fills = [.. design.Fills.Select(fill => fill.OnFirst(group.Inputs))];
        ParityCheck[] checks = [.. group.Checks.OfType<ParityCheck>()];
        ParityCheck[] inputStrings = [.. group.Generators.Select(flow => new ParityCheck(OnInputs(flow.Pauli), []))];
        _design = design;
        _error = error;
        _checks = new FilledGroup(checks, group.OutcomeBits, fills, work);
        _prepared = new FilledGroup(inputStrings, bits: 0, fills, work);
        _gain = error.Gain(checks.Select(check => check.Pauli));

        // No weight exceeds |N| / |H|, which is 4 to the power of the logical qubits.
        _largestWeight = design
            .ListedAxes?.Select(OnInputs)
            .Max(axes => Weight(axes, new Candidates(_checks.Behind(axes))))
            ?? Math.ScaleB(1, Math.Min(500, _prepared.PauliRank - _checks.PauliRank));

        PauliString OnInputs(PauliString joint) => JointShot.Slice(joint, 0, group.Inputs);
    }

    public override double Lowest => 1 - _largestWeight * (1 + _gain);

    public override double Highest => 1 + _largestWeight * (_gain - 1);

    public override double PreparationCount => _design.PreparationCount;

    public override IEnumerable<Draw> Draw(long draws, SeededRandom random, Work work) =>
        _design.Draw(draws, random, work);

    public override Scorer ScorerFor(SettingKey key, SeededRandom random, Work work)
    {
        Preparation preparation = key.Preparation;
        var candidates = new Candidates(_checks.Behind(preparation.Axes));
        if (candidates.IsEmpty)
            return ByOutcome(_ => 1);

        // The two agree but for rounding, which must not carry a score out of its range.
        double weight = Math.Min(_largestWeight, Weight(preparation.Axes, candidates));
        return candidates.Scorer(_ => preparation.Signs, _error, value => 1 + weight * (value - 1), random);
    }

    public override ScoreTally Model(double noise, Work work)
    {
        double informed = 1 / Math.Max(1, _largestWeight);
        double pass = (1 + (1 - noise) / _gain) / 2;
        return new ScoreTally([(1, 1 - informed), (Highest, informed * pass), (Lowest, informed * (1 - pass))]);
    }

    public override Design Corrected(PreparationError error, Work work) =>
        new FlowOutcomeDesign(_design, error.WithoutFinal(), work);

    /// <summary>
    /// The share of H that these input axes read, over the share of the flows other than the identity that lead to
    /// them.
    /// </summary>
    private double Weight(PauliString axes, Candidates checks)
    {
        if (checks.IsEmpty)
            return 0;

        // Each string of N stands for 2^(g − rank N) flows. Shares are taken in units of the largest coset's.
        int generators = _design.Group.Generators.Count;
        List<Coset> cosets = _prepared.Behind(axes);
        int log2Unit = cosets.Max(coset => coset.Free.Count) - _prepared.Rank;
        double strings = cosets.Sum(coset => Math.ScaleB(1, coset.Free.Count - _prepared.Rank - log2Unit));
        double identities = Math.ScaleB(cosets.Count(coset => coset.HasIdentity), -generators - log2Unit);
        double drawn = (strings - identities) / (1 - Math.ScaleB(1, -generators));
        return Math.Pow(2, checks.Log2Count - _checks.Rank - log2Unit) / drawn;
    }
}

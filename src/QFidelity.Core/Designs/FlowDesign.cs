namespace QFidelity.Designs;

/// <summary>
/// For a Clifford measurement of any size that keeps the state. Draw a uniform flow other than the identity, prepare an
/// eigenstate of its input string, read its output string, and check the sign. With g generators the score is
/// 1/2^g + (1 − 1/2^g) times ±1, averaged over every flow that could have led to the same setting.
/// </summary>
internal sealed class FlowDesign : Design
{
    /// <summary>The settings of a group with up to this many generators are counted one by one.</summary>
    private const int ListedRank = 12;
    private const int ModelSamples = 32;

    private readonly FilledGroup _flows;
    private readonly PreparationError _error;
    private readonly PreparationError _jointError;
    private readonly double _floor;
    private readonly double _gain;
    private readonly Once<ScoreTally> _afterFault;

    public FlowDesign(FlowGroup group, IReadOnlyList<Fill> fills, Work work)
        : this(
            group,
            fills,
            new FilledGroup(group.Generators, group.OutcomeBits, fills, work),
            PreparationError.None(group.Inputs)
        ) { }

    private FlowDesign(FlowGroup group, IReadOnlyList<Fill> fills, FilledGroup flows, PreparationError error)
    {
        Group = group;
        Fills = fills;
        _flows = flows;
        _error = error;
        _jointError = error.Joint(group.Outputs);
        _floor = Math.ScaleB(1, -group.Generators.Count);
        _gain = _jointError.Gain(group.Generators.Select(flow => flow.Pauli));
        _afterFault = new Once<ScoreTally>(AfterFault);
        ListedAxes =
            group.Generators.Count > ListedRank ? null : [.. AxesOfEveryDraw().DistinctBy(axes => axes.Letters())];
    }

    public FlowGroup Group { get; }

    public IReadOnlyList<Fill> Fills { get; }

    /// <summary>Every string of joint axes that it can draw, or null where they are many.</summary>
    public IReadOnlyList<PauliString>? ListedAxes { get; }

    /// <summary>Where one setting reads the whole group, a shot either passes every flow or scores 0.</summary>
    public override double Lowest => _flows.HasOneSetting && _error.IsNone ? 0 : Score(-_gain);

    public override double Highest => Score(_gain);

    public override double PreparationCount =>
        Math.ScaleB(_flows.HasOneSetting ? 1 : ListedAxes?.Count ?? Fills.Count / _floor, Group.Inputs);

    private SparsePauli[] SparseGenerators =>
        field ??= [.. Group.Generators.Select(flow => SparsePauli.Of(flow.Pauli))];

    public override IEnumerable<Draw> Draw(long draws, SeededRandom random, Work work)
    {
        if (_flows.HasOneSetting)
            return JointShot.Draws(Fills[0].Axes, Group.Inputs, draws, random);

        return from fill in Sampling.Multinomial(draws, [.. Fills.Select(_ => 1.0)], random)
            from flow in StabilizerDesign.Subsets(Group.Generators.Count, fill.Count, allowEmpty: false, random)
            from draw in JointShot.Draws(
                Fills[fill.Index].Filled(Letters(flow.Chosen)),
                Group.Inputs,
                flow.Count,
                random
            )
            select draw;
    }

    public override IEnumerable<Draw>? EverySetting()
    {
        if (_flows.HasOneSetting)
            return JointShot.EverySign(Fills[0].Axes, Group.Inputs, draws: 1);
        if (ListedAxes is null)
            return null;
        return AxesOfEveryDraw()
            .GroupBy(axes => axes.Letters())
            .SelectMany(alike => JointShot.EverySign(alike.First(), Group.Inputs, alike.Count()));
    }

    public override Scorer ScorerFor(SettingKey key, SeededRandom random, Work work) =>
        Behind(key).Scorer(outcome => JointShot.Signs(key.Preparation, outcome.Final), _jointError, Score, random);

    /// <summary>The flows that a setting can have been drawn for. Throws InvalidFile if there are none.</summary>
    public Candidates Behind(SettingKey key)
    {
        var candidates = new Candidates(_flows.Behind(JointShot.Axes(key)));
        return candidates.IsEmpty ? throw NotDrawn(key) : candidates;
    }

    /// <summary>The model device has a fault with chance <paramref name="noise"/>.</summary>
    public override ScoreTally Model(double noise, Work work)
    {
        if (_error.IsNone)
            return new ScoreTally([(1, 1 - noise)]).Add(_afterFault.Get(work), noise);

        double pass = (1 + (1 - noise) / _gain) / 2;
        return new ScoreTally([(Highest, pass), (Lowest, 1 - pass)]);
    }

    public override Design Corrected(PreparationError error, Work work) =>
        error.IsNone ? this : new FlowDesign(Group, Fills, _flows, error);

    public override Design? ForOutcomes(Work work) =>
        Group.Checks.Contains(null) ? null : new FlowOutcomeDesign(this, _error.WithoutFinal(), work);

    private double Score(double value) => _floor + (1 - _floor) * value;

    /// <summary>The letters of the product of the generators that these bits choose.</summary>
    private PauliString Letters(ulong[] chosen)
    {
        var product = new PauliString(Group.Inputs + Group.Outputs);
        foreach (int index in Bits.Ones(chosen))
            product.MultiplyBy(SparseGenerators[index]);
        product.Negative = false;
        return product;
    }

    /// <summary>The axes of each pair of a flow and a fill, which are equally likely.</summary>
    private IEnumerable<PauliString> AxesOfEveryDraw() =>
        from chosen in Enumerable.Range(1, (1 << Group.Generators.Count) - 1)
        from fill in Fills
        select fill.Filled(Letters([(ulong)chosen]));

    /// <summary>
    /// The scores after a fault on one qubit. It scores 0 if a free flow sees it, which half of those on the qubit do;
    /// otherwise it passes or fails the drawn flow with equal chances.
    /// </summary>
    private ScoreTally AfterFault(Work work)
    {
        if (_flows.HasOneSetting)
            return new ScoreTally([(0, 1)]);

        var tally = new ScoreTally();
        int qubits = Group.Inputs + Group.Outputs;
        foreach (Draw draw in Draw(ModelSamples, new SeededRandom(0, RandomStream.Model), work))
        {
            work.Check();
            ulong[] watched = Bits.Zeros(qubits);
            foreach (ParityCheck free in Behind(draw.Key).Cosets[0].Free)
                Bits.Or(watched, free.Pauli.Z);
            double seen = 0.5 * new BitString(watched, qubits).CountOnes() / qubits;
            tally.Add(0, draw.Count * seen);
            tally.Add(1, draw.Count * (1 - seen) / 2);
            tally.Add(Lowest, draw.Count * (1 - seen) / 2);
        }

        return tally;
    }
}

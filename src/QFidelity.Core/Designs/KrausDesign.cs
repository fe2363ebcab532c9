namespace QFidelity.Designs;

/// <summary>
/// For a measurement that keeps the state of a few qubits: axes b for its N inputs and outputs by their chance, and
/// uniform signs on the inputs. The score is Σ_{l ⊂ b} λ_l c_ol / (2^N π_l), with the coefficients c of
/// <see cref="KrausForm"/> and the chance π_l that a shot informs l. The scores on each b are then shifted so that the
/// nominal device gives them all one mean. The shifts average to zero.
/// </summary>
internal sealed class KrausDesign : Design
{
    /// <summary>
    /// Up to here every score is computed, so their range is exact. Beyond, it is bounded term by term.
    /// </summary>
    private const int ListedCells = 1 << 25;
    private const int ModelSamples = 1000;

    private readonly KrausForm _form;
    private readonly int _qubits;
    private readonly PreparationError _error;
    private readonly bool _outcomesOnly;

    /// <summary>By mask of qubits, what undoes the shrinking of a string on them.</summary>
    private readonly double[] _gains;

    /// <summary>By string, what multiplies its coefficient in a score.</summary>
    private readonly double[] _factors;
    private readonly Dictionary<AxisString, double> _shifts;
    private readonly Once<ScoreTally> _perfect;
    private readonly Once<ScoreTally> _random;

    public KrausDesign(KrausForm form, IReadOnlyList<AxisChance> chances, Work work)
        : this(form, chances, PreparationError.None(form.Inputs), outcomesOnly: false, work) { }

    private KrausDesign(
        KrausForm form,
        IReadOnlyList<AxisChance> chances,
        PreparationError error,
        bool outcomesOnly,
        Work work
    )
    {
        _form = form;
        Chances = chances;
        _qubits = form.Inputs + form.Outputs;
        _error = error;
        _outcomesOnly = outcomesOnly;
        _gains = error.Joint(form.Outputs).Gains();
        _factors = Factors();
        _shifts = Shifts(work);
        _perfect = new Once<ScoreTally>(later => Sampled(isPerfect: true, later));
        _random = new Once<ScoreTally>(later => Sampled(isPerfect: false, later));

        bool canList = Math.ScaleB(chances.Count * (double)form.Occurring.Length, _qubits) <= ListedCells;
        Extent[] extents = canList ? ExactExtents(work) : BoundedExtents();
        Lowest = extents.Min(extent => extent.Lowest);
        Highest = extents.Max(extent => extent.Highest);
    }

    public IReadOnlyList<AxisChance> Chances { get; }

    public override double Lowest { get; }

    public override double Highest { get; }

    public override double PreparationCount => Math.ScaleB(Chances.Count, _form.Inputs);

    public static KrausDesign Optimal(KrausForm form, Work work) =>
        new(form, AxisChances.Optimal(MeanSquares(form, _ => 1, work), form.Inputs + form.Outputs, work), work);

    /// <summary>By string, Σ_k w_k c_kl² times a factor for each outcome k, whose chance is w_k.</summary>
    private static double[] MeanSquares(KrausForm form, Func<int, double> factor, Work work)
    {
        double[] sums = new double[1 << 2 * (form.Inputs + form.Outputs)];
        foreach (int outcome in form.Occurring)
        {
            work.Check();
            double weight = form.Chances[outcome] * factor(outcome);
            double[] coefficients = form.Coefficients(outcome);
            for (int index = 0; index < sums.Length; index++)
                sums[index] += weight * coefficients[index] * coefficients[index];
        }

        return sums;
    }

    public override IEnumerable<Draw> Draw(long draws, SeededRandom random, Work work) =>
        Sampling
            .Multinomial(draws, [.. Chances.Select(entry => entry.Chance)], random)
            .SelectMany(hit =>
                JointShot.Draws(
                    PauliString.FromIndex(Chances[hit.Index].Axes.Index, _qubits),
                    _form.Inputs,
                    hit.Count,
                    random
                )
            );

    /// <summary>Each chance is kept to within 2^−50.</summary>
    public override IEnumerable<Draw> EverySetting() =>
        Chances.SelectMany(entry =>
            JointShot.EverySign(
                PauliString.FromIndex(entry.Axes.Index, _qubits),
                _form.Inputs,
                (long)Math.Ceiling(Math.ScaleB(entry.Chance, 50))
            )
        );

    public override Scorer ScorerFor(SettingKey key, SeededRandom random, Work work)
    {
        var axes = AxisString.Of(JointShot.Axes(key));
        if (!_shifts.ContainsKey(axes))
            throw NotDrawn(key);
        return ByOutcome(outcome =>
            Scores(axes, outcome.Number)[JointShot.Signs(key.Preparation, outcome.Final).Number]
        );
    }

    public override ScoreTally Model(double noise, Work work) =>
        new ScoreTally().Add(_perfect.Get(work), 1 - noise).Add(_random.Get(work), noise);

    public override Design Corrected(PreparationError error, Work work) =>
        error.IsNone ? this : new KrausDesign(_form, Chances, error, _outcomesOnly, work);

    /// <summary>The strings with I on every output spell the outcome's effect K†K.</summary>
    public override Design ForOutcomes(Work work) => new KrausDesign(_form, Chances, _error, outcomesOnly: true, work);

    /// <summary>What multiplies all of an outcome's coefficients: for its effect, tr K†K times 2^outputs.</summary>
    private double Scale(int outcome) => _outcomesOnly ? Math.ScaleB(_form.Chances[outcome], _qubits) : 1;

    private int SupportOf(int index) => (index >> _qubits | index) & ((1 << _qubits) - 1);

    private double[] Factors()
    {
        double[] factors = AxisChances.Informed(Chances, _qubits);
        int outputs = (1 << _form.Outputs) - 1;
        for (int index = 0; index < factors.Length; index++)
        {
            int support = SupportOf(index);
            bool isUsed = factors[index] > 0 && !(_outcomesOnly && (support & outputs) != 0);
            factors[index] = isUsed ? Math.ScaleB(_gains[support] / factors[index], -_qubits) : 0;
        }

        return factors;
    }

    /// <summary>On a perfect device λ_l c_ol has the mean Σ_k w_k c_kl², less what the errors shrink it by.</summary>
    private Dictionary<AxisString, double> Shifts(Work work)
    {
        double[] means = MeanSquares(_form, Scale, work);
        for (int index = 0; index < means.Length; index++)
            means[index] *= (1 - NominalNoise) * _factors[index] / _gains[SupportOf(index)];
        AxisChances.SumSubstrings(means, _qubits);

        double average = Chances.Sum(entry => entry.Chance * means[entry.Axes.Index]);
        return Chances.ToDictionary(entry => entry.Axes, entry => average - means[entry.Axes.Index]);
    }

    /// <summary>An outcome's scores on these axes, by the signs of <see cref="JointShot.Signs"/>.</summary>
    private double[] Scores(AxisString axes, int outcome)
    {
        double scale = Scale(outcome);
        double[] scores = Expanded(axes, outcome, index => scale * _factors[index]);
        double shift = _shifts[axes];
        for (int signs = 0; signs < scores.Length; signs++)
            scores[signs] += shift;
        return scores;
    }

    /// <summary>By signs, Σ_{l ⊂ b} λ_l c_ol times a factor for each string l.</summary>
    private double[] Expanded(AxisString axes, int outcome, Func<int, double> factor)
    {
        double[] values = new double[1 << _qubits];
        if (_form.Operators[outcome] is null)
            return values;

        double[] coefficients = _form.Coefficients(outcome);
        for (int mask = 0; mask < values.Length; mask++)
            values[mask] = coefficients[axes.Substring(mask)] * factor(axes.Substring(mask));
        WalshHadamard.Transform(values);
        return values;
    }

    private Extent[] ExactExtents(Work work)
    {
        // The outcomes that never occur all score alike, so one stands for them.
        int[] outcomes =
        [
            .. _form.Occurring,
            .. Enumerable.Range(0, _form.Operators.Count).Except(_form.Occurring).Take(1),
        ];
        var extents = new Extent[Chances.Count];
        work.InParallel(extents.Length, null, at =>
        {
            double[][] scores = Array.ConvertAll(outcomes, outcome => Scores(Chances[at].Axes, outcome));
            extents[at] = new Extent(scores.Min(own => own.Min()), scores.Max(own => own.Max()));
        });
        return extents;
    }

    private Extent[] BoundedExtents()
    {
        double[] bounds = new double[_factors.Length];
        foreach (int outcome in _form.Occurring)
        {
            double scale = Scale(outcome);
            double[] coefficients = _form.Coefficients(outcome);
            for (int index = 0; index < bounds.Length; index++)
                bounds[index] = Math.Max(bounds[index], scale * _factors[index] * Math.Abs(coefficients[index]));
        }

        AxisChances.SumSubstrings(bounds, _qubits);
        return
        [
            .. _shifts.Select(shift => new Extent(
                shift.Value - bounds[shift.Key.Index],
                shift.Value + bounds[shift.Key.Index]
            )),
        ];
    }

    /// <summary>
    /// The scores of a perfect device or of one that answers at random, over a fixed sample of axes and outcomes.
    /// </summary>
    private ScoreTally Sampled(bool isPerfect, Work work)
    {
        var random = new SeededRandom(0, RandomStream.Model);
        double[] outcomeChances = [.. _form.Chances.Select(chance => isPerfect ? chance : 1)];
        var tally = new ScoreTally();
        foreach (
            (int at, long draws) in Sampling.Multinomial(
                ModelSamples,
                [.. Chances.Select(entry => entry.Chance)],
                random
            )
        )
        {
            work.Check();
            AxisString axes = Chances[at].Axes;
            foreach ((int outcome, long shots) in Sampling.Multinomial(draws, outcomeChances, random))
            {
                double[]? likelihoods = isPerfect
                    ? Expanded(axes, outcome, index => 1 / _gains[SupportOf(index)])
                    : null;
                foreach ((int signs, double score) in Scores(axes, outcome).Indexed())
                    tally.Add(Math.Clamp(Math.Round(score, 2), Lowest, Highest), shots * (likelihoods?[signs] ?? 1));
            }
        }

        return tally;
    }

    private readonly record struct Extent(double Lowest, double Highest);
}

namespace QFidelity.Diagnosis;

/// <summary>
/// For product preparations with uniform signs, however few of an axis string's states were visited. Each string is
/// averaged over the preparations that are its eigenstates, so the chances with which the axes were drawn do not
/// matter.
/// </summary>
internal sealed class SampleInference(Evidence evidence, Work work) : Inference
{
    /// <summary>
    /// Strings that were never tested may shift an entry by this much, which is then added to its error.
    /// </summary>
    private const double LargestShift = 0.01;

    private readonly Unit[][] _strata =
    [
        .. Unit.From(evidence.Counts)
            .GroupBy(unit => unit.Preparation.Axes.Letters())
            .Select(stratum => Unit.Weighed([.. stratum], evidence.Target.Qubits, Unit.BalancedShots)),
    ];

    /// <summary>Whether every axis string has all its signs, with equal weights.</summary>
    public bool IsBalanced => _strata.All(stratum => stratum[0].Coverage == 1);

    /// <summary>
    /// Entry (j, k) is the mean of [o = k] Σ_{l ⊂ b} λ_l c_jl / (rank_j π_l), where π_l is the share of the sample that
    /// tests l.
    /// </summary>
    public override Figure[]?[] Matrix(Part part)
    {
        var block = (DenseBlock)part.Block;
        int qubits = block.Qubits,
            signs = 1 << qubits,
            outcomes = block.Projectors.Count;
        Unit[] all = [.. _strata.SelectMany(stratum => stratum)];
        var groups = all.GroupBy(unit => part.PreparationOf(unit.Preparation).AxisString)
            .Select(group =>
                (
                    Axes: group.Key,
                    Units: group
                        .Select(unit =>
                            (
                                Unit: unit,
                                Signs: part.PreparationOf(unit.Preparation).Signs.Number,
                                Counts: unit.Outcomes.GroupBy(
                                        count => Probe.Number(part, count.Outcome),
                                        (number, counts) => (Outcome: number, Shots: counts.Sum(count => count.Shots))
                                    )
                                    .ToArray()
                            )
                        )
                        .ToArray()
                )
            )
            .ToList();

        double total = all.Sum(unit => unit.Weight);
        double[] tested = AxisChances.Informed(
            [
                .. groups.Select(group => new AxisChance(
                    group.Axes,
                    group.Units.Sum(entry => entry.Unit.Weight) / total
                )),
            ],
            qubits
        );
        double[] gains = evidence.Error.Select(part.Qubits).Gains();
        var (mean, rows, shifts) = (new SampleMean(all), new Figure[]?[outcomes], new double[outcomes]);
        work.InParallel(outcomes, null, expected =>
        {
            double[] coefficients = block.Coefficients(expected),
                scores = new double[signs];
            double rank = block.Projectors[expected].Length,
                step = 0;
            double shift =
                coefficients.Where((_, index) => tested[index] == 0).Sum(Math.Abs)
                * block.Projectors.Max(basis => basis.Length)
                / (signs * rank);
            if (rank == 0 || shift > LargestShift || !mean.IsEnough)
                return;

            var sums = new SampleMean.Sums[outcomes];
            foreach (var (axes, units) in groups)
            {
                work.Check();
                for (int mask = 0; mask < signs; mask++)
                    scores[mask] =
                        coefficients[axes.Substring(mask)] * gains[mask] / (rank * tested[axes.Substring(mask)]);
                WalshHadamard.Transform(scores);
                foreach (var (unit, sign, counts) in units)
                {
                    step = Math.Max(step, Math.Abs(scores[sign]) * unit.Weight / unit.Shots);
                    foreach (var (outcome, shots) in counts)
                        sums[outcome].Add(unit, shots * scores[sign], shots * scores[sign] * scores[sign]);
                }
            }

            (rows[expected], shifts[expected]) = (
                [
                    .. sums.Select(entry => mean.Finish(entry, step))
                        .Select(figure => figure with { Error = figure.Error + shift }),
                ],
                shift
            );
        });

        if (shifts.Max() > 1e-6)
            work.Warn(
                Invariant(
                    $"Some rare strings of {evidence.Target.Name} were never tested. They can shift an entry by "
                        + $"about {shifts.Max():G2}, which is added to its standard error."
                )
            );
        return rows;
    }

    /// <summary>
    /// A faulty preparation mixes the two rates a and b. It leaves a − b alone and shrinks 1 − a − b by the gain.
    /// </summary>
    public override BitErrorRates BitErrors(Part part, int bit)
    {
        if (part.Block is not StabilizerBlock block)
            return default;

        var probe = Probe.OfBit(part, bit);
        var units = Testing(probe).ToLookup(unit => probe.Eigenvalue(unit.Preparation));
        int sign = block.Generators[bit].Negative ? -1 : 1;
        var (zero, one, gain) = (Rate(sign), Rate(-sign), probe.Gain(evidence.Error));
        return gain == 1 ? new BitErrorRates(zero, one) : new BitErrorRates(Unmixed(zero, one), Unmixed(one, zero));

        Figure? Rate(int eigenvalue) =>
            SampleMean.Of([.. units[eigenvalue]], 1, (_, outcome) => probe.Reading(outcome) == eigenvalue ? 0 : 1);

        Figure? Unmixed(Figure? own, Figure? other) =>
            (own, other) is ({ } a, { } b)
                ? new Figure(
                    (1 - gain + (gain + 1) * a.Value + (gain - 1) * b.Value) / 2,
                    double.Hypot((gain + 1) * a.Error, (gain - 1) * b.Error) / 2
                )
                : null;
    }

    public override Figure? Retention(Probe probe)
    {
        double gain = probe.Gain(evidence.Error);
        return SampleMean.Of(Testing(probe), 2 * gain * probe.Largest, (unit, outcome) =>
            gain * probe.Eigenvalue(unit.Preparation) * probe.Reading(outcome)
        );
    }

    private Unit[] Testing(Probe probe) =>
        [.. _strata.Where(stratum => probe.Eigenvalue(stratum[0].Preparation) != 0).SelectMany(stratum => stratum)];
}

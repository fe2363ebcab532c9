namespace QFidelity.Diagnosis;

/// <summary>
/// For product preparations with uniform signs, however few of an axis string's states were visited. Each string is
/// averaged over the preparations that are its eigenstates, so the chances with which the axes were drawn do not
/// matter.
/// </summary>
internal sealed class SampleInference(Evidence evidence, Work work) : Inference
{
    /// <summary>The preparations, by axis string.</summary>
    private readonly SampleUnit[][] _strata = Strata(evidence);

    /// <summary>Whether every axis string has all its signs, with equal weights.</summary>
    public bool IsBalanced => _strata.All(stratum => stratum[0].Coverage == 1);

    public override Figure[]?[] Matrix(Part part)
    {
        SampleUnit[] units = [.. _strata.SelectMany(stratum => stratum)];
        var confusion = new SampleConfusion(part, units, evidence.Error, work);
        var rows = new Figure[]?[confusion.Outcomes];
        work.InParallel(rows.Length, null, expected => rows[expected] = confusion.Row(expected));

        var given = Enumerable.Range(0, rows.Length).Where(expected => rows[expected] is not null);
        double shift = given.Select(confusion.UntestedShift).DefaultIfEmpty().Max();
        if (shift > 1e-6)
        {
            work.Warn(
                Invariant(
                    $"Some rare strings of {evidence.Target.Name} were never tested. "
                        + $"They can shift an entry by about {shift:G2}, which is added to its standard error."
                )
            );
        }

        return rows;
    }

    public override BitErrorRates BitErrors(Part part, int bit)
    {
        if (part.Block is not StabilizerBlock block)
            return default;

        var probe = Probe.OfBit(part, bit);
        int eigenvalueOfZero = block.Generators[bit].Negative ? -1 : 1;
        Figure? zeroToOne = ErrorRate(probe, eigenvalueOfZero);
        Figure? oneToZero = ErrorRate(probe, -eigenvalueOfZero);

        double gain = probe.Gain(evidence.Error);
        if (gain == 1)
            return new BitErrorRates(zeroToOne, oneToZero);
        if (zeroToOne is not { } rise || oneToZero is not { } fall)
            return default;
        return new BitErrorRates(Unmixed(rise, fall, gain), Unmixed(fall, rise, gain));
    }

    public override Figure? Retention(Probe probe)
    {
        double gain = probe.Gain(evidence.Error);
        return SampleMean.Of([.. Eigenstates(probe)], range: 2 * gain * probe.LargestReading, Score);

        double Score(SampleUnit unit, Outcome outcome) =>
            gain * probe.Eigenvalue(unit.Preparation) * probe.Reading(outcome);
    }

    private static SampleUnit[][] Strata(Evidence evidence)
    {
        var byAxes = SampleUnit.From(evidence.Counts).GroupBy(unit => unit.Preparation.Axes.Letters());
        return
        [
            .. byAxes.Select(stratum =>
                SampleUnit.Weighed([.. stratum], evidence.Target.Qubits, SampleUnit.BalancedShots)
            ),
        ];
    }

    /// <summary>
    /// A faulty preparation mixes the two rates a and b. It leaves a − b alone and shrinks 1 − a − b by the gain g, so
    /// the true a is (1 − g + (g + 1) a + (g − 1) b) / 2.
    /// </summary>
    private static Figure Unmixed(Figure own, Figure other, double gain)
    {
        double value = (1 - gain + (gain + 1) * own.Value + (gain - 1) * other.Value) / 2;
        double error = double.Hypot((gain + 1) * own.Error, (gain - 1) * other.Error) / 2;
        return new Figure(value, error);
    }

    /// <summary>How often a string is read wrong on its eigenstates of one eigenvalue.</summary>
    private Figure? ErrorRate(Probe probe, int eigenvalue)
    {
        SampleUnit[] units = [.. Eigenstates(probe).Where(unit => probe.Eigenvalue(unit.Preparation) == eigenvalue)];
        return SampleMean.Of(units, range: 1, (_, outcome) => probe.Reading(outcome) == eigenvalue ? 0 : 1);
    }

    private IEnumerable<SampleUnit> Eigenstates(Probe probe) =>
        _strata.Where(stratum => probe.Eigenvalue(stratum[0].Preparation) != 0).SelectMany(stratum => stratum);
}

namespace QFidelity.Diagnosis;

/// <summary>
/// For counts on the target's own states, each of which is a row of the confusion matrix as it stands.
/// </summary>
internal sealed class OwnStateInference(Evidence evidence, Work work) : Inference
{
    private readonly SampleUnit[] _units = [.. SampleUnit.From(evidence.Counts)];

    public override Figure[]?[] Matrix(Part part)
    {
        var byExpected = _units.ToLookup(unit => part.NumberOf(unit.Preparation.State));
        var rows = new Figure[]?[1 << part.Bits.Length];
        for (int expected = 0; expected < rows.Length; expected++)
            rows[expected] = Row(Stratum(byExpected[expected], fixedBits: part.Bits.Length), part);
        return rows;
    }

    public override BitErrorRates BitErrors(Part part, int bit) =>
        new(ErrorRate(part.Bits[bit], expected: false), ErrorRate(part.Bits[bit], expected: true));

    /// <summary>Only a string whose eigenstates the target's states are is a sum of them.</summary>
    public override Figure? Retention(Probe probe)
    {
        if (!probe.IsFixedByOutcome)
            return null;
        return SampleMean.Of(Stratum(_units, fixedBits: 0), range: 2, Score);

        double Score(SampleUnit unit, Outcome outcome) =>
            probe.Reading(unit.Preparation.State) * probe.Reading(outcome);
    }

    private Figure[]? Row(SampleUnit[] units, Part part)
    {
        if (!new SampleMean(units).IsEnough)
            return null;

        var numbers = Enumerable.Range(0, 1 << part.Bits.Length);
        return [.. numbers.Select(number => Chance(units, outcome => part.NumberOf(outcome) == number)!.Value)];
    }

    private Figure? ErrorRate(int place, bool expected)
    {
        var states = _units.Where(unit => unit.Preparation.State.Bits[place] == expected);
        return Chance(Stratum(states, fixedBits: 1), outcome => outcome.Bits[place] != expected);
    }

    private Figure? Chance(SampleUnit[] units, Func<Outcome, bool> isCounted)
    {
        work.Check();
        return SampleMean.Of(units, range: 1, (_, outcome) => isCounted(outcome) ? 1 : 0);
    }

    /// <summary>The states that agree on so many bits of their outcome.</summary>
    private SampleUnit[] Stratum(IEnumerable<SampleUnit> units, int fixedBits) =>
        SampleUnit.Weighed([.. units], evidence.Target.Qubits - fixedBits, leastShots: 1);
}

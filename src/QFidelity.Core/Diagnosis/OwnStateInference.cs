namespace QFidelity.Diagnosis;

/// <summary>
/// For counts on the target's own states, each of which is a row of the confusion matrix as it stands.
/// </summary>
internal sealed class OwnStateInference(Evidence evidence, Work work) : Inference
{
    private readonly Unit[] _units = [.. Unit.From(evidence.Counts)];

    public override Figure[]?[] Matrix(Part part)
    {
        var byExpected = _units.ToLookup(unit => Probe.Number(part, unit.Preparation.State));
        var numbers = Enumerable.Range(0, 1 << part.Bits.Length);
        return
        [
            .. numbers
                .Select(expected => Stratum(byExpected[expected], part.Bits.Length))
                .Select(units =>
                    new SampleMean(units).IsEnough
                        ? numbers
                            .Select(number => Chance(units, outcome => Probe.Number(part, outcome) == number)!.Value)
                            .ToArray()
                        : null
                ),
        ];
    }

    public override BitErrorRates BitErrors(Part part, int bit)
    {
        return new BitErrorRates(Rate(part.Bits[bit], false), Rate(part.Bits[bit], true));

        Figure? Rate(int place, bool expected) =>
            Chance(Stratum(_units.Where(unit => unit.Preparation.State.Bits[place] == expected), 1), outcome =>
                outcome.Bits[place] != expected
            );
    }

    /// <summary>Only a string whose eigenstates the target's states are is a sum of them.</summary>
    public override Figure? Retention(Probe probe) =>
        probe.Share < 1 - 1e-9
            ? null
            : SampleMean.Of(Stratum(_units, 0), 2, (unit, outcome) =>
                probe.Reading(unit.Preparation.State) * probe.Reading(outcome)
            );

    private Figure? Chance(Unit[] units, Func<Outcome, bool> counts)
    {
        work.Check();
        return SampleMean.Of(units, 1, (_, outcome) => counts(outcome) ? 1 : 0);
    }

    private Unit[] Stratum(IEnumerable<Unit> units, int fixedBits) =>
        Unit.Weighed([.. units], evidence.Target.Qubits - fixedBits, leastShots: 1);
}

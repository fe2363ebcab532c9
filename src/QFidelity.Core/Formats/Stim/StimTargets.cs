namespace QFidelity.Formats.Stim;

/// <summary>Sorts the targets of a line into the groups that its instruction acts on, one after another.</summary>
internal static class StimTargets
{
    /// <summary>Plain qubits, one or two at a time.</summary>
    public static IEnumerable<int[]> Qubits(StimLine line, int atATime) =>
        Groups(line, atATime).Select(group => Distinct(line, Array.ConvertAll(group, target => Qubit(line, target))));

    /// <summary>Targets of any kind, one or two at a time.</summary>
    public static IEnumerable<StimTarget[]> Groups(StimLine line, int atATime)
    {
        if (line.Targets.Length % atATime != 0)
            throw line.Invalid($"{line.Name} acts on pairs of qubits, and is given an odd number.");
        return line.Targets.Chunk(atATime);
    }

    /// <summary>The qubits of a line such as MXX 0 1 !2 3, as the Pauli products that it measures.</summary>
    public static IEnumerable<StimTarget[]> AlongAxis(StimLine line, char axis, int atATime)
    {
        foreach (StimTarget[] group in Groups(line, atATime))
        {
            Distinct(line, Array.ConvertAll(group, target => Qubit(line, target with { IsInverted = false })));
            yield return Array.ConvertAll(group, target => target with { Kind = StimTargetKind.Pauli, Letter = axis });
        }
    }

    /// <summary>The Pauli products of a line such as MPP X0*X1 Z2.</summary>
    public static IEnumerable<StimTarget[]> Products(StimLine line)
    {
        StimTarget[] targets = line.Targets;
        for (int at = 0; at < targets.Length; at++)
        {
            List<StimTarget> factors = [Pauli(line, targets[at])];
            while (at + 1 < targets.Length && targets[at + 1].Kind == StimTargetKind.Combiner)
            {
                at += 2;
                factors.Add(Pauli(line, targets.ElementAtOrDefault(at)));
            }

            if (factors.DistinctBy(factor => factor.Value).Count() < factors.Count)
                throw line.Invalid("A Pauli product that names a qubit twice is not supported. Multiply it out.");
            yield return [.. factors];
        }
    }

    public static int Qubit(StimLine line, StimTarget target)
    {
        if (target.Kind == StimTargetKind.Sweep)
            throw line.Invalid(
                "A sweep bit is not supported, since it changes the circuit from shot to shot. Remove it."
            );
        if (target is not { Kind: StimTargetKind.Qubit, IsInverted: false })
            throw line.Invalid($"{line.Name} needs a qubit's number here, such as 5.");
        return InRange(line, target.Value);
    }

    public static StimTarget Pauli(StimLine line, StimTarget target)
    {
        if (target.Kind != StimTargetKind.Pauli)
            throw line.Invalid($"{line.Name} needs Pauli products, such as X0*Z1.");
        InRange(line, target.Value);
        return target;
    }

    public static int[] Distinct(StimLine line, int[] qubits) =>
        qubits is [int first, int second] && first == second
            ? throw line.Invalid(Invariant($"{line.Name} is given qubit {first} twice in one pair."))
            : qubits;

    private static int InRange(StimLine line, int qubit) =>
        qubit < Limits.DeclaredBits
            ? qubit
            : throw line.Invalid(
                Invariant($"A qubit's number must be below {Limits.DeclaredBits:N0}. Number the qubits from 0."),
                ErrorId.LimitExceeded
            );
}

namespace QFidelity.Diagnosis;

/// <summary>
/// <see cref="QubitFaults"/> from draws of flows. The chance of one Pauli fault is the fidelity to the target with that
/// fault added, which flips one qubit's sign in the settings whose axis there anticommutes with it. What a perfect
/// device would score by that has the mean 0, and is subtracted. So only the shots that failed a flow add any noise.
/// </summary>
internal sealed class FlowFaults
{
    private const int Chunks = 16;

    /// <summary>
    /// What one failed shot typically adds to a qubit's sum. Two count as unseen, as in the Agresti-Coull interval.
    /// </summary>
    private const double Step = 4;

    private readonly Evidence _evidence;
    private readonly Work _work;
    private readonly FlowDesign _design;
    private readonly int _qubits;

    /// <summary>By data qubit, one fault of each kind that the flows can tell from the others and from none.</summary>
    private readonly Fault[][] _faults;

    /// <param name="evidence">Of a run or a plan on a Clifford target.</param>
    /// <param name="places">By data qubit, its joint qubits.</param>
    /// <param name="work">Progress and cancellation.</param>
    public FlowFaults(Evidence evidence, int[][] places, Work work)
    {
        _evidence = evidence;
        _work = work;
        _design = (FlowDesign)InstrumentDesigner.For(evidence.Target.Instrument!, work);
        _qubits = _design.Group.Inputs + _design.Group.Outputs;

        var flows = new Tableau(_qubits, [.. _design.Group.Generators.Select(flow => flow.Pauli)]);
        BitString Flipped(Fault fault) =>
            new(
                flows.Anticommuting(new PauliString(_qubits) { [fault.Qubit] = fault.Letter }),
                _design.Group.Generators.Count
            );
        _faults = Array.ConvertAll(places, joint =>
            (from qubit in joint from letter in "XYZ" select new Fault(qubit, letter))
                .Where(fault => Flipped(fault).CountOnes() > 0)
                .DistinctBy(Flipped)
                .ToArray()
        );
    }

    public Figure?[] Find()
    {
        SettingKey[] keys = [.. _evidence.Counts.Keys];
        var chunks = new Sums[Chunks][];
        _work.InParallel(Chunks, "Finding each qubit's faults", chunk =>
        {
            chunks[chunk] = new Sums[_faults.Length];
            for (int at = chunk; at < keys.Length; at += Chunks)
                Add(keys[at], chunks[chunk]);
        });

        double draws = keys.Sum(DrawsOf);
        double scale = (1 - Math.ScaleB(1, -_design.Group.Generators.Count)) / draws;
        return
        [
            .. Enumerable
                .Range(0, _faults.Length)
                .Select(qubit =>
                {
                    double total = chunks.Sum(sums => sums[qubit].Total);
                    double scatter = Math.Max(0, chunks.Sum(sums => sums[qubit].Squares) - total * total / draws);
                    return (Figure?)new Figure(scale * total, scale * Math.Sqrt(scatter + 2 * Step * Step));
                }),
        ];
    }

    /// <summary>A live run gives every draw the same shots.</summary>
    private double DrawsOf(SettingKey key) => _evidence.Draws?[key] ?? _evidence.Counts.ShotsOf(key);

    private void Add(SettingKey key, Sums[] sums)
    {
        _work.Check();
        Candidates candidates = _design.Behind(key);
        PauliString axes = JointShot.Axes(key);
        double shots = _evidence.Counts.ShotsOf(key);
        Sums[]? own = null;
        foreach (OutcomeCount count in _evidence.Counts.Sorted(key))
        {
            if (
                ExcessOf(candidates, JointShot.Signs(key.Preparation, count.Outcome.Final), count.Outcome.Bits)
                is not { } excess
            )
                continue;

            own ??= new Sums[sums.Length];
            for (int qubit = 0; qubit < own.Length; qubit++)
            {
                double value = 0;
                foreach (Fault fault in _faults[qubit])
                    value += axes[fault.Qubit] == fault.Letter ? excess.AsRead : excess.Flipped[fault.Qubit];
                own[qubit].Total += value * count.Shots / shots;
                own[qubit].Squares += value * value * count.Shots / shots;
            }
        }

        // A draw that has the shots to itself scores their mean. Draws that share them vary at most as single shots do.
        double draws = DrawsOf(key);
        for (int qubit = 0; own is not null && qubit < own.Length; qubit++)
        {
            sums[qubit].Total += draws * own[qubit].Total;
            sums[qubit].Squares += draws == 1 ? own[qubit].Total * own[qubit].Total : draws * own[qubit].Squares;
        }
    }

    /// <summary>Null for a shot that passed every flow, as a perfect device's would.</summary>
    private Excess? ExcessOf(Candidates candidates, BitString signs, BitString bits)
    {
        bool Passes(ParityCheck flow) => Candidates.Value(flow, signs, bits) > 0;
        if (candidates.Cosets.All(coset => Passes(coset.First) && coset.Free.All(Passes)))
            return null;

        double asRead = 0;
        double[] flipped = new double[_qubits];
        foreach (Coset coset in candidates.Cosets)
        {
            // With one sign flipped, the free flows all pass if those that failed are exactly those on that qubit.
            ulong[] onAny = Bits.Zeros(_qubits);
            ulong[] mismatched = Bits.Zeros(_qubits);
            bool allPass = true;
            foreach (ParityCheck free in coset.Free)
            {
                bool passes = Passes(free);
                allPass &= passes;
                Bits.Or(onAny, free.Pauli.Z);
                Bits.Or(mismatched, passes ? free.Pauli.Z : Array.ConvertAll(free.Pauli.Z, word => ~word));
            }

            double weight = candidates.WeightOf(coset);
            int first = Candidates.Value(coset.First, signs, bits);
            ulong[] onFirst = coset.First.Pauli.Support;
            asRead += weight * ((allPass ? first : 0) - 1);
            for (int qubit = 0; qubit < _qubits; qubit++)
            {
                int actual = Bits.Get(mismatched, qubit) ? 0 : first;
                int perfect = Bits.Get(onAny, qubit) ? 0 : 1;
                flipped[qubit] += (Bits.Get(onFirst, qubit) ? -weight : weight) * (actual - perfect);
            }
        }

        return new Excess(asRead, flipped);
    }

    private readonly record struct Fault(int Qubit, char Letter);

    /// <summary>A shot's mean value over the candidate flows, less a perfect device's.</summary>
    /// <param name="AsRead">With its signs as they are.</param>
    /// <param name="Flipped">By joint qubit, with that one's sign flipped.</param>
    private sealed record Excess(double AsRead, double[] Flipped);

    private record struct Sums(double Total, double Squares);
}

using System.Numerics;

namespace QFidelity.Diagnosis;

/// <summary>
/// For each data qubit of a measurement that keeps the state, the chance that a fault on it is a shot's only fault.
/// That is the fidelity with the projector on K replaced by the projector on the span of K·σ and σ·K, less K itself,
/// for the Pauli operators σ of that qubit. Faults that no experiment can tell apart count for every qubit that has one
/// of them.
/// </summary>
internal static class QubitFaults
{
    /// <summary>
    /// A plan's settings make a ragged table, which beyond so many inputs and outputs takes minutes to solve.
    /// </summary>
    private const int RaggedQubits = 6;

    public static CheckError[] Find(FidelityEstimate estimate, QubitNumbers numbers, Work work)
    {
        Evidence evidence = estimate.Evidence;
        Pvm target = evidence.Target;

        // A data qubit is an input, an output or both: one or two of the joint qubits.
        var dataQubits = numbers
            .Inputs.Concat(numbers.Outputs)
            .Indexed()
            .GroupBy(joint => joint.Item, joint => joint.Index)
            .ToList();
        int[][] places = [.. dataQubits.Select(group => group.ToArray())];

        Figure?[] figures;
        bool isPlanned = estimate.Protocol != FidelityEstimate.Unplanned;
        if (isPlanned && target.Instrument!.Flows is not null)
            figures = new FlowFaults(evidence, places, work).Find();
        else if (JointTable.Fits(target) && (!isPlanned || target.Qubits + target.OutputQubits <= RaggedQubits))
            figures = FromTable(evidence, places, work);
        else
            figures = new Figure?[places.Length];
        return
        [
            .. dataQubits.Zip(figures, (qubit, figure) =>
                new CheckError(CheckError.OfQubit, qubit.Key, figure, evidence.Counts.Shots)
            ),
        ];
    }

    private static Figure?[] FromTable(Evidence evidence, int[][] places, Work work)
    {
        Pvm target = evidence.Target;
        KrausForm form = target.Instrument!.ToKraus(work);
        var table = new JointTable(target, evidence.Counts, PreparationError.None(target.Qubits), work);
        return Array.ConvertAll(places, joint =>
            table.Weights(outcome => FaultProjector(form, outcome, joint, work)) is { } weight
                ? Sum(evidence.Counts, weight)
                : (Figure?)null
        );
    }

    private static double[]? FaultProjector(KrausForm form, int outcome, int[] joint, Work work)
    {
        if (form.Operators[outcome] is not { } ideal)
            return null;

        int qubits = form.Inputs + form.Outputs;
        Complex[] unit = [.. ideal];
        Orthonormal.Normalise(unit);
        List<Complex[]> faulty =
        [
            .. from qubit in joint
            from letter in "XYZ"
            select StateVector.Apply(unit, new PauliString(qubits) { [qubit] = letter }),
        ];
        faulty.ForEach(new Orthonormal.Direction(unit).RemoveFrom);
        return PauliTransform.Coefficients(Orthonormal.Span(faulty, Branches.Negligible, work), qubits);
    }

    /// <summary>The sum over the settings of their shots' mean weight.</summary>
    private static Figure Sum(CountSet counts, Func<SettingKey, Outcome, double> weight)
    {
        double total = 0;
        double variance = 0;
        foreach (SettingKey key in counts.Keys.Order())
        {
            var shots = new ScoreTally(
                counts.Sorted(key).Select(count => (weight(key, count.Outcome), (double)count.Shots))
            );
            total += shots.Mean;

            // A setting whose few shots agree still has an error, of about one shot's weight.
            double oneShot = shots.Entries.Max(entry => Math.Abs(entry.Score)) / shots.Total;
            variance += shots.Variance / shots.Total + oneShot * oneShot;
        }

        return new Figure(total, Math.Sqrt(variance));
    }
}

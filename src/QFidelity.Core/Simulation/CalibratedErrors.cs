namespace QFidelity.Simulation;

/// <summary>What a calibration says about one circuit on chosen qubits.</summary>
/// <param name="Name">The calibration's file name.</param>
/// <param name="PhysicalQubits">Its qubit for each wire.</param>
/// <param name="Steps">The depolarizing strength after each of the circuit's steps.</param>
/// <param name="Readouts">For each outcome bit, the chances of reading 1 for 0, and 0 for 1.</param>
internal sealed record CalibratedErrors(
    string Name,
    int[] PhysicalQubits,
    double[] Steps,
    (double ZeroToOne, double OneToZero)[] Readouts
)
{
    public static CalibratedErrors From(Calibration calibration, int[]? physicalQubits, Circuit circuit, Work work)
    {
        int[] physical = [.. physicalQubits ?? circuit.QubitNumbers];
        if (physical.Length != circuit.Qubits)
        {
            throw new QFidelityException(
                ErrorId.QubitMismatch,
                Invariant(
                    $"-PhysicalQubit lists {physical.Length} qubits and the target's circuit uses "
                        + $"{circuit.Qubits}, ancillas included. Give one for each, in order."
                )
            );
        }

        foreach (var repeated in physical.GroupBy(qubit => qubit).Where(same => same.Count() > 1))
            throw new QFidelityException(
                ErrorId.InvalidArgument,
                Invariant(
                    $"-PhysicalQubit lists qubit {repeated.Key} more than once. "
                        + $"Give each of the circuit's qubits its own."
                )
            );

        var readouts = circuit.Measured.Select(wire => calibration.Readout(physical[wire])).ToArray();
        return new(Path.GetFileName(calibration.Name), physical, [.. circuit.Steps.Select(Strength)], readouts);

        double Strength(Operation step)
        {
            work.Check();
            return step.Qubits switch
            {
                [int wire] => step.Gate.IsDiagonal ? 0 : calibration.SingleQubitError(physical[wire]),
                [int first, int second] => calibration.PairError(step.Gate.Name, physical[first], physical[second]),
                _ => throw new QFidelityException(
                    ErrorId.UnsupportedNoise,
                    Invariant(
                        $"-Calibration has errors for gates on one or two qubits, and '{step.Gate.Name}' on line "
                            + $"{step.Line} acts on {step.Qubits.Length}. "
                            + $"Transpile the circuit for the machine, or use -GateError."
                    )
                ),
            };
        }
    }
}

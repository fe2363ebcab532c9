using static QFidelity.Circuits.Instruction;

namespace QFidelity.Simulation;

/// <summary>What a calibration says about one circuit on chosen qubits.</summary>
/// <param name="Name">The calibration's file name.</param>
/// <param name="PhysicalQubits">Its qubit for each wire.</param>
/// <param name="Steps">The depolarizing strength after each gate among the circuit's steps.</param>
/// <param name="Readouts">The errors of each outcome bit.</param>
internal sealed record CalibratedErrors(string Name, int[] PhysicalQubits, double[] Steps, Misreading[] Readouts)
{
    public static CalibratedErrors From(
        Calibration calibration,
        int[]? physicalQubits,
        DynamicCircuit circuit,
        Work work
    )
    {
        int[] physical = [.. physicalQubits ?? circuit.Layout.QubitNumbers];
        Check(physical, circuit.Qubits);
        Misreading[] readouts = [.. circuit.Measured.Select(Readout)];
        double[] strengths = [.. circuit.Steps.OfType<Apply>().Select(Strength)];
        return new CalibratedErrors(Path.GetFileName(calibration.Name), physical, strengths, readouts);

        Misreading Readout(int wire)
        {
            var (zeroToOne, oneToZero) = calibration.Readout(physical[wire]);
            return new Misreading(zeroToOne, oneToZero);
        }

        double Strength(Apply step)
        {
            work.Check();
            return step.Qubits switch
            {
                _ when step.IsImplied => 0,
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

    private static void Check(int[] physical, int wires)
    {
        if (physical.Length != wires)
        {
            throw new QFidelityException(
                ErrorId.QubitMismatch,
                Invariant(
                    $"-PhysicalQubit lists {physical.Length} qubits and the target's circuit uses {wires}, "
                        + $"ancillas included. Give one for each, in order."
                )
            );
        }

        if (physical.GroupBy(qubit => qubit).FirstOrDefault(same => same.Count() > 1) is { } repeated)
        {
            throw new QFidelityException(
                ErrorId.InvalidArgument,
                Invariant(
                    $"-PhysicalQubit lists qubit {repeated.Key} more than once. "
                        + $"Give each of the circuit's qubits its own."
                )
            );
        }
    }
}

using System.Numerics;
using static QFidelity.Tests.Support.BruteForce;
using static QFidelity.Tests.Support.DensityMatrix;

namespace QFidelity.Tests.Support;

/// <summary>
/// A noisy circuit with measurements, resets and conditions by brute force: a density matrix for each recorded outcome,
/// moved forward, with none of the simulator's code. The device's circuit numbers its wires as the target's does.
/// </summary>
internal static class DynamicDensityMatrix
{
    private static readonly Complex[][] Projectors =
    [
        [1, 0, 0, 0],
        [0, 0, 0, 1],
    ];

    /// <summary>The chance of each result, by the number that the outcome and then the final bits spell.</summary>
    public static double[] Chances(Pvm target, Noise noise, SettingKey key)
    {
        Wiring wiring = target.Wiring(Work.Silent)!;
        Complex[][,] left = Run(target, noise, Prepared(target, noise, key.Preparation.ToString()));
        int outputs = wiring.Outputs.Length;
        List<double> chances = [];
        foreach (Complex[,] state in left)
        {
            for (int final = 0; final < 1 << outputs; final++)
            {
                // Each output reads its sign with the effect (I ± (1 − 2e) σ) / 2.
                Complex[,] read = state;
                for (int output = 0; output < outputs; output++)
                {
                    double sign = (final >> (outputs - 1 - output) & 1) == 0 ? 1 : -1;
                    double flip = noise.FinalReadoutError?[output % noise.FinalReadoutError.Length] ?? 0;
                    char axis = key.Readout!.Axes[output];
                    read = Mix(
                        Conjugated(read, Onto(axis, sign), [output]),
                        1 - flip,
                        Conjugated(read, Onto(axis, -sign), [output]),
                        flip
                    );
                }

                chances.Add(Enumerable.Range(0, 1 << outputs).Sum(index => read[index, index].Real));
            }
        }

        return [.. chances];
    }

    /// <summary>
    /// The overlap of the device's Choi matrices with the target's pure ones or, for outcomes alone, Σ tr(P_k V_k) / d.
    /// </summary>
    public static double Fidelity(Pvm target, Noise noise)
    {
        int size = 1 << target.Qubits;
        double[] overlaps = new double[1 << target.OutcomeBits];
        double[] norms = new double[overlaps.Length];
        for (int entry = 0; entry < size * size; entry++)
        {
            Complex[,] unit = Build(size, (row, column) => row * size + column == entry ? 1 : 0);
            Complex[][,] wanted = Run(target, new Noise(), unit);
            Complex[][,] actual = Run(target, noise, unit);
            for (int outcome = 0; outcome < overlaps.Length; outcome++)
            {
                Complex[] ideal = [.. wanted[outcome].Cast<Complex>()];
                overlaps[outcome] += ideal
                    .Zip(actual[outcome].Cast<Complex>(), (a, b) => (Complex.Conjugate(a) * b).Real)
                    .Sum();
                if (entry / size == entry % size)
                    norms[outcome] += Enumerable
                        .Range(0, 1 << target.OutputQubits)
                        .Sum(index => wanted[outcome][index, index].Real);
            }
        }

        return overlaps.Zip(norms, (overlap, norm) => norm < 1e-12 ? 0 : overlap / (target.KeepsState ? norm : 1)).Sum()
            / size;
    }

    /// <summary>For each recorded outcome, the matrix that an input leaves on the outputs.</summary>
    private static Complex[][,] Run(Pvm target, Noise noise, Complex[,] input)
    {
        Wiring wiring = target.Wiring(Work.Silent)!;
        DynamicCircuit circuit = noise.Circuit?.Circuit ?? wiring.Circuit;
        int size = 1 << circuit.Qubits;
        int bits = circuit.OutcomeBits;
        int ancillas = Spread(-1, [.. Enumerable.Range(0, circuit.Qubits).Except(wiring.Inputs)], size);
        input = AfterInputNoise(target, noise, input);
        Complex[][,] states = [.. Enumerable.Range(0, 1 << bits).Select(_ => new Complex[size, size])];
        states[0] = Build(size, (row, column) =>
            ((row | column) & ancillas) != 0
                ? 0
                : input[Gather(row, wiring.Inputs, size), Gather(column, wiring.Inputs, size)]
        );

        foreach (Instruction step in circuit.Steps)
        {
            states = step is Instruction.Measure { Bit: int bit } measure
                ? Measured(states, measure, 1 << (bits - 1 - bit))
                :
                [
                    .. states.Select(
                        (state, outcome) => Stepped(state, step, noise, read => (outcome >> (bits - 1 - read) & 1) != 0)
                    ),
                ];
        }

        for (int bit = 1; bit < bits; bit++)
            states = Flipped(states, 3 << (bits - 1 - bit), noise.CorrelatedReadoutError, noise.CorrelatedReadoutError);
        for (int bit = 0; bit < bits && noise.CorrelatedReadoutError > 0; bit++)
            states = Flipped(states, 1 << (bits - 1 - bit), ReadoutError(bit)[0], ReadoutError(bit)[^1]);
        return Array.ConvertAll(states, state => OnOutputs(state, wiring.Outputs));

        double[] ReadoutError(int bit) => noise.ReadoutErrorPerBit?[bit] ?? noise.ReadoutError ?? [0];

        Complex[][,] Measured(Complex[][,] before, Instruction.Measure measure, int mask)
        {
            Complex[][,] after =
            [
                .. before.Select(
                    (_, outcome) =>
                        Conjugated(before[outcome & ~mask], Projectors[(outcome & mask) == 0 ? 0 : 1], [measure.Qubit])
                ),
            ];
            after = Flipped(after, mask, measure.FlipChance, measure.FlipChance);

            // Flips of neighbours together come first, so under those each bit's own errors wait until the end.
            double[] error = noise.CorrelatedReadoutError > 0 ? [0] : ReadoutError(measure.Bit!.Value);
            return Flipped(after, mask, error[0], error[^1]);
        }
    }

    private static Complex[][,] Flipped(Complex[][,] states, int mask, double zeroToOne, double oneToZero) =>
        [
            .. states.Select(
                (state, outcome) =>
                    (outcome & mask) == 0
                        ? Mix(state, 1 - zeroToOne, states[outcome ^ mask], oneToZero)
                        : Mix(state, 1 - oneToZero, states[outcome ^ mask], zeroToOne)
            ),
        ];

    private static Complex[,] Stepped(Complex[,] state, Instruction step, Noise noise, Func<int, bool> recorded)
    {
        int[] wires = [.. step.Touched];
        switch (step)
        {
            case Instruction.Apply apply when apply.Condition?.Holds(recorded) is false:
                return state;
            case Instruction.Apply apply:
                double strength = wires.Length == 1 ? noise.SingleQubitGateError : noise.GateError;
                return Depolarized(Conjugated(state, apply.Gate.Matrix, wires), apply.IsImplied ? 0 : strength, wires);
            case Instruction.Noise { Channel: var channel }:
                Complex[,] mixed = Mix(state, 1 - channel.Chance, state, 0);
                foreach (var (letters, chance) in channel.Errors)
                {
                    Complex[,] struck = state;
                    foreach (var (letter, wire) in letters.Zip(wires))
                        struck = Conjugated(struck, Pauli(letter), [wire]);
                    mixed = Mix(mixed, 1, struck, chance);
                }

                return mixed;
            default:
                Complex[] ofOne = step is Instruction.Reset ? [0, 1, 0, 0] : Projectors[1];
                return Mix(Conjugated(state, Projectors[0], wires), 1, Conjugated(state, ofOne, wires), 1);
        }
    }

    private static Complex[,] OnOutputs(Complex[,] state, int[] outputs)
    {
        int size = state.GetLength(0);
        int others = ~Spread(-1, outputs, size);
        var reduced = new Complex[1 << outputs.Length, 1 << outputs.Length];
        for (int row = 0; row < size; row++)
        {
            for (int column = 0; column < size; column++)
            {
                if (((row ^ column) & others) == 0)
                    reduced[Gather(row, outputs, size), Gather(column, outputs, size)] += state[row, column];
            }
        }

        return reduced;
    }

    private static Complex[] Pauli(char letter) =>
        letter switch
        {
            'X' => [0, 1, 1, 0],
            'Y' => [0, -Complex.ImaginaryOne, Complex.ImaginaryOne, 0],
            'Z' => [1, 0, 0, -1],
            _ => [1, 0, 0, 1],
        };

    private static Complex[] Onto(char axis, double sign) =>
        [.. Pauli('I').Zip(Pauli(axis), (one, pauli) => (one + sign * pauli) / 2)];
}

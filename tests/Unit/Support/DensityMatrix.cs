using System.Numerics;
using static QFidelity.Tests.Support.BruteForce;

namespace QFidelity.Tests.Support;

/// <summary>
/// A noisy device by brute force: one density matrix on all the wires, moved forward, with none of the simulator's
/// code.
/// </summary>
internal static class DensityMatrix
{
    /// <summary>The chance of each outcome, by outcome number, on a preparation such as X+Z-.</summary>
    public static double[] Chances(Pvm target, Noise noise, string preparation) =>
        Chances(target, noise, Prepared(target, noise, preparation));

    /// <summary>A preparation such as X+Z-, with its error.</summary>
    public static Complex[,] Prepared(Pvm target, Noise noise, string preparation)
    {
        var input = new Complex[,]
        {
            { 1 },
        };
        for (int qubit = 0; qubit < target.Qubits; qubit++)
        {
            double length =
                (preparation[2 * qubit + 1] == '+' ? 0.5 : -0.5)
                * (1 - 2 * (noise.PreparationError?[qubit % noise.PreparationError.Length] ?? 0));
            double Along(char axis) => preparation[2 * qubit] == axis ? length : 0;
            Complex[,] earlier = input,
                next =
                {
                    { 0.5 + Along('Z'), new(Along('X'), -Along('Y')) },
                    { new(Along('X'), Along('Y')), 0.5 - Along('Z') },
                };
            input = Build(2 << qubit, (row, column) => earlier[row / 2, column / 2] * next[row % 2, column % 2]);
        }

        return input;
    }

    /// <summary>The same on Σ |v⟩⟨v|, without preparation error.</summary>
    public static double[] Chances(Pvm target, Noise noise, IReadOnlyList<Complex[]> vectors) =>
        Chances(
            target,
            noise,
            Build(1 << target.Qubits, (row, column) =>
                vectors.Aggregate(Complex.Zero, (sum, vector) => sum + vector[row] * Complex.Conjugate(vector[column]))
            )
        );

    public static double Fidelity(Pvm target, Noise noise) =>
        target.Form.Outcomes().Sum(outcome => Chances(target, noise, [.. target.Form.Basis(outcome)])[outcome.Number])
        / (1 << target.Qubits);

    /// <summary>What the noise on the inputs makes of a matrix.</summary>
    public static Complex[,] AfterInputNoise(Pvm target, Noise noise, Complex[,] state)
    {
        var (cos, sin, decay) = (
            Math.Cos(noise.Misalignment / 2),
            Math.Sin(noise.Misalignment / 2),
            noise.AmplitudeDamping
        );
        for (int qubit = 0; qubit < target.Qubits; qubit++)
        {
            if (sin != 0)
                state = Conjugated(state, [cos, -sin, sin, cos], [qubit]);
            if (decay > 0)
                state = Mix(
                    Conjugated(state, [1, 0, 0, Math.Sqrt(1 - decay)], [qubit]),
                    1,
                    Conjugated(state, [0, 1, 0, 0], [qubit]),
                    decay
                );
            if (noise.Dephasing > 0)
                state = Mix(state, 1 - noise.Dephasing, Conjugated(state, [1, 0, 0, -1], [qubit]), noise.Dephasing);
        }

        return Depolarized(state, noise.Depolarizing, [.. Enumerable.Range(0, target.Qubits)]);
    }

    private static double[] Chances(Pvm target, Noise noise, Complex[,] state)
    {
        state = AfterInputNoise(target, noise, state);
        double[] truth = target.Realization(Work.Silent) is { } realization
            ? ThroughCircuit(realization, noise, state)
            : Projected(target, state);
        return
        [
            .. truth.Select((_, read) => truth.Select((chance, outcome) => chance * Misreading(outcome, read)).Sum()),
        ];

        double Misreading(int outcome, int read) =>
            Enumerable
                .Range(0, target.OutcomeBits)
                .Aggregate(1.0, (chance, bit) =>
                {
                    int mask = 1 << (target.OutcomeBits - 1 - bit);
                    double flip = (outcome & mask) == 0 ? noise.Readout(bit).ZeroToOne : noise.Readout(bit).OneToZero;
                    return chance * (((outcome ^ read) & mask) == 0 ? 1 - flip : flip);
                });
    }

    private static double[] Projected(Pvm target, Complex[,] state) =>
        [
            .. target
                .Form.ToDense()
                .Projectors.Select(basis =>
                    basis.Sum(vector =>
                        vector
                            .SelectMany(
                                (left, row) =>
                                    vector.Select(
                                        (right, column) => (Complex.Conjugate(left) * state[row, column] * right).Real
                                    )
                            )
                            .Sum()
                    )
                ),
        ];

    private static double[] ThroughCircuit(Realization realization, Noise noise, Complex[,] input)
    {
        var (circuit, inputs) = realization;
        int size = 1 << circuit.Qubits,
            ancillas = Spread(-1, realization.Ancillas, size);
        var state = Build(size, (row, column) =>
            ((row | column) & ancillas) != 0 ? 0 : input[Gather(row, inputs, size), Gather(column, inputs, size)]
        );
        foreach (var (index, (gate, wires, _)) in circuit.Steps.Index())
            state = Depolarized(
                Conjugated(state, gate.Matrix, wires),
                noise.Calibrated?.Steps[index] ?? (wires.Length == 1 ? noise.SingleQubitGateError : noise.GateError),
                wires
            );

        double[] chances = new double[1 << circuit.Measured.Count];
        for (int index = 0; index < size; index++)
            chances[Gather(index, circuit.Measured, size)] += state[index, index].Real;
        return chances;
    }

    /// <summary>MρM†.</summary>
    public static Complex[,] Conjugated(Complex[,] state, Complex[] matrix, int[] wires)
    {
        int size = state.GetLength(0);
        int[] places = Places(wires, size);
        var entries = Enumerable
            .Range(0, size)
            .Select(from =>
                places
                    .Select(
                        (place, to) =>
                            (
                                To: from & ~places[^1] | place,
                                Value: matrix[to * places.Length + Gather(from, wires, size)]
                            )
                    )
                    .Where(entry => entry.Value != 0)
                    .ToArray()
            )
            .ToArray();
        var result = new Complex[size, size];
        for (int index = 0; index < size * size; index++)
        {
            if (state[index / size, index % size] is var value && value == 0)
                continue;
            foreach (var (row, left) in entries[index / size])
            {
                foreach (var (column, right) in entries[index % size])
                    result[row, column] += left * value * Complex.Conjugate(right);
            }
        }

        return result;
    }

    public static Complex[,] Depolarized(Complex[,] state, double strength, int[] wires)
    {
        int[] places = Places(wires, state.GetLength(0));
        int mask = places[^1];
        return strength == 0
            ? state
            : Mix(state, 1 - strength, Build(state.GetLength(0), Traced), strength / places.Length);

        Complex Traced(int row, int column)
        {
            Complex sum = 0;
            foreach (int place in ((row ^ column) & mask) == 0 ? places : [])
                sum += state[row & ~mask | place, column & ~mask | place];
            return sum;
        }
    }

    public static Complex[,] Mix(Complex[,] first, double ofFirst, Complex[,] second, double ofSecond) =>
        Build(first.GetLength(0), (row, column) => ofFirst * first[row, column] + ofSecond * second[row, column]);

    public static Complex[,] Build(int size, Func<int, int, Complex> entry)
    {
        var matrix = new Complex[size, size];
        for (int row = 0; row < size; row++)
        {
            for (int column = 0; column < size; column++)
                matrix[row, column] = entry(row, column);
        }

        return matrix;
    }

    private static int[] Places(int[] wires, int size) =>
        [.. Enumerable.Range(0, 1 << wires.Length).Select(pattern => Spread(pattern, wires, size))];

    public static int Spread(int pattern, int[] wires, int size) =>
        wires.Select((wire, at) => (pattern >> (wires.Length - 1 - at) & 1) * (size >> (wire + 1))).Sum();
}

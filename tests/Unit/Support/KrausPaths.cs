using System.Numerics;

namespace QFidelity.Tests.Support;

/// <summary>
/// Follows every way through a small circuit, to compare what two circuits do to outcomes and to states.
/// </summary>
internal static class KrausPaths
{
    public static DynamicCircuit ReadQasm(string text) => QasmReader.Read(text, "test.qasm", Work.Silent);

    public static DynamicCircuit ReadStim(string text, bool repeatBlock = false) =>
        StimReader.Read(text.Replace(';', '\n'), "test.stim", repeatBlock, CancellationToken.None);

    /// <summary>
    /// The two circuits give each outcome with the same chance and leave the same state, whatever the input.
    /// </summary>
    public static void AssertSame(DynamicCircuit expected, DynamicCircuit actual)
    {
        Assert.Equal((expected.Qubits, expected.OutcomeBits), (actual.Qubits, actual.OutcomeBits));
        Assert.InRange(Distance(expected, actual), 0, 1e-9);
    }

    public static double Distance(DynamicCircuit first, DynamicCircuit second) =>
        Choi(first).Zip(Choi(second), (a, b) => (a - b).Magnitude).Sum();

    /// <summary>The chance of each outcome, with bit 0 highest, for a computational input.</summary>
    public static double[] Chances(DynamicCircuit circuit, int input = 0)
    {
        int size = 1 << circuit.Qubits;
        double[] chances = new double[1 << circuit.OutcomeBits];
        foreach (Path path in Follow(circuit))
            chances[path.Outcome] += Enumerable
                .Range(0, size)
                .Sum(row => Math.Pow(path.Kraus[row * size + input].Magnitude, 2));
        return chances;
    }

    /// <summary>Σ |K⟩⟩⟨⟨K| for each outcome in turn.</summary>
    private static Complex[] Choi(DynamicCircuit circuit)
    {
        int entries = 1 << 2 * circuit.Qubits;
        var choi = new Complex[entries * entries << circuit.OutcomeBits];
        foreach (Path path in Follow(circuit))
        {
            for (int i = 0; i < entries * entries; i++)
                choi[path.Outcome * entries * entries + i] +=
                    path.Kraus[i / entries] * Complex.Conjugate(path.Kraus[i % entries]);
        }

        return choi;
    }

    private static List<Path> Follow(DynamicCircuit circuit)
    {
        int size = 1 << circuit.Qubits;
        Complex[] identity = [.. Enumerable.Range(0, size * size).Select(i => i / size == i % size ? Complex.One : 0)];
        List<Path> paths = [new(0, identity)];
        foreach (Instruction step in circuit.Steps)
            paths =
            [
                .. paths
                    .SelectMany(path => Next(path, step, circuit.OutcomeBits))
                    .Where(path => path.Kraus.Any(entry => entry.Magnitude > 1e-12)),
            ];
        return paths;
    }

    private static IEnumerable<Path> Next(Path path, Instruction step, int bits)
    {
        int Mask(int bit) => 1 << bits - 1 - bit;

        switch (step)
        {
            case Instruction.Apply gate:
                bool runs = gate.Condition?.Holds(bit => (path.Outcome & Mask(bit)) != 0) ?? true;
                yield return runs ? path.Then(gate.Gate.Matrix, gate.Qubits) : path;
                break;
            case Instruction.Measure measure:
                int one = path.Outcome | (measure.Bit is int recorded ? Mask(recorded) : 0);
                double right = Math.Sqrt(1 - measure.FlipChance);
                double wrong = Math.Sqrt(measure.FlipChance);
                yield return path.Then([right, 0, 0, 0], measure.Qubit);
                yield return path.Then([0, 0, 0, wrong], measure.Qubit);
                yield return path.Then([0, 0, 0, right], measure.Qubit) with
                {
                    Outcome = one,
                };
                yield return path.Then([wrong, 0, 0, 0], measure.Qubit) with
                {
                    Outcome = one,
                };
                break;
            case Instruction.Reset reset:
                yield return path.Then([1, 0, 0, 0], reset.Qubit);
                yield return path.Then([0, 1, 0, 0], reset.Qubit);
                break;
            case Instruction.Noise noise:
                yield return path.Scaled(1 - noise.Channel.Chance);
                foreach (PauliError error in noise.Channel.Errors)
                {
                    Path struck = path.Scaled(error.Chance);
                    foreach (var (letter, qubit) in error.Letters.ToLowerInvariant().Zip(noise.Qubits))
                        struck = struck.Then(Gates.Named(letter.ToString()).Matrix, qubit);
                    yield return struck;
                }

                break;
        }
    }

    private sealed record Path(int Outcome, Complex[] Kraus)
    {
        public Path Scaled(double chance) =>
            this with
            {
                Kraus = [.. Kraus.Select(entry => entry * Math.Sqrt(chance))],
            };

        public Path Then(Complex[] matrix, params int[] qubits)
        {
            int size = (int)Math.Sqrt(Kraus.Length);
            int rest = ~qubits.Sum(qubit => size >> qubit + 1);
            var product = new Complex[Kraus.Length];
            for (int to = 0; to < size; to++)
            {
                foreach (int from in Enumerable.Range(0, size).Where(from => ((from ^ to) & rest) == 0))
                {
                    Complex entry = matrix[
                        (BruteForce.Gather(to, qubits, size) << qubits.Length) + BruteForce.Gather(from, qubits, size)
                    ];
                    for (int column = 0; column < size; column++)
                        product[to * size + column] += entry * Kraus[from * size + column];
                }
            }

            return this with
            {
                Kraus = product,
            };
        }
    }
}

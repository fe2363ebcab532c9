using System.Numerics;

namespace QFidelity.Tests.Support;

/// <summary>A plain state vector, to check circuits without the product's own matrix code.</summary>
internal static class BruteForce
{
    public static Circuit Read(string text) => KrausPaths.ReadQasm(text).AsPlain()!;

    public static Circuit ReadFile(string path) => CircuitFile.Read(path, repeatBlock: false, Work.Silent).AsPlain()!;

    public static Complex[] Run(Circuit circuit, int input = 0)
    {
        var state = new Complex[1 << circuit.Qubits];
        state[input] = 1;
        foreach (var (gate, qubits, _) in circuit.Steps)
        {
            var next = new Complex[state.Length];
            int rest = ~qubits.Sum(qubit => 1 << (circuit.Qubits - 1 - qubit));
            for (int from = 0; from < state.Length; from++)
            {
                for (int to = 0; to < state.Length && state[from] != 0; to++)
                {
                    if (((from ^ to) & rest) == 0)
                        next[to] +=
                            gate.Matrix[
                                (Gather(to, qubits, state.Length) << qubits.Length) + Gather(from, qubits, state.Length)
                            ] * state[from];
                }
            }

            state = next;
        }

        return state;
    }

    public static double[] Chances(Circuit circuit)
    {
        double[] chances = new double[1 << circuit.Measured.Count];
        foreach (var (index, amplitude) in Run(circuit).Index())
            chances[Gather(index, circuit.Measured, 1 << circuit.Qubits)] += amplitude.Magnitude * amplitude.Magnitude;
        return chances;
    }

    public static Complex[] Unitary(Circuit circuit)
    {
        Complex[][] columns = [.. Enumerable.Range(0, 1 << circuit.Qubits).Select(input => Run(circuit, input))];
        return [.. Enumerable.Range(0, columns.Length).SelectMany(row => columns.Select(column => column[row]))];
    }

    public static void AssertEqual(Complex[] expected, Complex[] actual, Complex? phase = null)
    {
        Assert.Equal(expected.Length, actual.Length);
        Assert.InRange(expected.Zip(actual, (a, b) => (a * (phase ?? 1) - b).Magnitude).Sum(), 0, 1e-9);
    }

    /// <summary>The two circuits apply one unitary, up to a global phase.</summary>
    public static void AssertSame(Circuit expected, Circuit actual)
    {
        Complex[] first = Unitary(expected),
            second = Unitary(actual);
        Complex overlap = first.Zip(second, (a, b) => Complex.Conjugate(a) * b).Aggregate(Complex.Add);
        AssertEqual(first, second, Complex.FromPolarCoordinates(1, overlap.Phase));
    }

    /// <summary>A call of a library gate, with unremarkable angles, on the last qubits of q in reverse order.</summary>
    public static string Call(string name, int controls = 0)
    {
        GateFamily family = Gates.Find(name)!;
        string angles = string.Join(", ", new[] { "-0.7", "7.1", "2.3", "-4.4" }.Take(family.Parameters));
        return $"{name}({angles}) "
            + $"{string.Join(", ", Enumerable.Range(0, family.Qubits + controls).Reverse().Select(i => $"q[{i}]"))};";
    }

    /// <summary>
    /// The number that these qubits spell in an index below <paramref name="size"/>, the first of them highest.
    /// </summary>
    public static int Gather(int index, IEnumerable<int> qubits, int size) =>
        qubits.Aggregate(0, (pattern, qubit) => 2 * pattern + ((index & size >> (qubit + 1)) == 0 ? 0 : 1));
}

using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace QFidelity.Tests.Support;

/// <summary>Random circuits, and what they measure by brute force.</summary>
internal static class Examples
{
    private static readonly string[] Clifford =
    [
        "h",
        "s",
        "sdg",
        "x",
        "y",
        "z",
        "sx",
        "cx",
        "cx",
        "cz",
        "cy",
        "swap",
        "ecr",
        "iswap",
    ];

    public static Pvm Import(string qasm, params int[] ancillas) =>
        Catalogue.FromCircuit("test", BruteForce.Read(qasm), ancillas, Work.Silent);

    /// <summary>Clifford gates and these others, then a readout of some qubits in any order.</summary>
    public static Circuit RandomCircuit(Random random, int qubits, int gates, int measured, params string[] others)
    {
        Gate[] choices =
        [
            .. Clifford.Concat(others).Select(name => Gates.Named(name, [])).Where(gate => gate.Qubits <= qubits),
        ];
        return new Circuit(
            qubits,
            [.. random.GetItems(choices, gates).Select(gate => new Operation(gate, Some(gate.Qubits)))],
            Some(measured)
        );

        int[] Some(int count) => [.. Enumerable.Range(0, qubits).OrderBy(_ => random.Next()).Take(count)];
    }

    /// <summary>Independent commuting strings with signs.</summary>
    public static string[] RandomGenerators(Random random, int qubits, int count) =>
        [
            .. (
                (StabilizerBlock)
                    Catalogue.FromCircuit("", RandomCircuit(random, qubits, 12 * qubits, count), [], Work.Silent).Form
            ).Generators.Select(pauli => pauli.ToString()),
        ];

    /// <summary>By outcome, the effect on the qubits that are not ancillas.</summary>
    public static Dictionary<string, Matrix<Complex>> Effects(Circuit circuit, params int[] ancillas)
    {
        string[] patterns = [.. Operators.Words(circuit.Qubits, "01")];
        Complex[][] outputs =
        [
            .. patterns
                .Index()
                .Where(input => ancillas.All(qubit => input.Item[qubit] == '0'))
                .Select(input => BruteForce.Run(circuit, input.Index)),
        ];
        return Operators
            .Words(circuit.Measured.Count, "01")
            .ToDictionary(
                outcome => outcome,
                outcome =>
                    Operators.Projector(
                        patterns
                            .Index()
                            .Where(end => string.Concat(circuit.Measured.Select(qubit => end.Item[qubit])) == outcome)
                            .Select(end => Array.ConvertAll(outputs, output => Complex.Conjugate(output[end.Index]))),
                        circuit.Qubits - ancillas.Length
                    )
            );
    }

    public static Dictionary<string, Matrix<Complex>> Projectors(Block block) =>
        Operators
            .Words(block.OutcomeBits, "01")
            .ToDictionary(outcome => outcome, outcome => Operators.Projector(block.Basis(outcome), block.Qubits));

    public static void AssertMeasures(Dictionary<string, Matrix<Complex>> expected, Block block)
    {
        var actual = Projectors(block);
        Assert.Equal(expected.Keys, actual.Keys);
        Assert.All(expected, effect => Operators.AssertClose(effect.Value, actual[effect.Key]));
    }
}

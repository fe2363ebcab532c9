using System.Runtime.CompilerServices;

namespace QFidelity.Circuits;

/// <summary>
/// Writes one setting as OpenQASM: the preparation, a barrier, the target's circuit, and outcome bit i into c[i].
/// </summary>
internal sealed class QasmWriter
{
    // A plan writes thousands of settings around one circuit, so all but the preparation is written once.
    private static readonly ConditionalWeakTable<Circuit, QasmWriter> Version2 = [],
        Version3 = [];

    private readonly QasmGates _gates;
    private readonly string[] _qubits;
    private readonly string _heading,
        _registers,
        _ending;

    private QasmWriter(Circuit circuit, int version)
    {
        bool physical = circuit.IsPhysical && version == 3;
        int width = circuit.QubitNumbers[^1] + 1,
            bits = circuit.Measured.Count;
        _qubits =
        [
            .. circuit.QubitNumbers.Select(number => physical ? Invariant($"${number}") : Invariant($"q[{number}]")),
        ];
        _gates = new(version);
        _ending =
            $"barrier {string.Join(", ", _qubits)};\n"
            + _gates.Lines(circuit.Operations, qubit => _qubits[qubit])
            + string.Concat(
                circuit.Measured.Select(
                    (qubit, bit) =>
                        version == 2
                            ? Invariant($"measure {_qubits[qubit]} -> c[{bit}];\n")
                            : Invariant($"c[{bit}] = measure {_qubits[qubit]};\n")
                )
            );
        _heading =
            (version == 2 ? "OPENQASM 2.0;\ninclude \"qelib1.inc\";\n" : "OPENQASM 3.0;\ninclude \"stdgates.inc\";\n")
            + _gates.Definitions;
        _registers =
            version == 2
                ? Invariant($"qreg q[{width}];\ncreg c[{bits}];\n")
                : (physical ? "" : Invariant($"qubit[{width}] q;\n")) + Invariant($"bit[{bits}] c;\n");
    }

    /// <param name="circuit">The target's circuit.</param>
    /// <param name="version">2 or 3.</param>
    /// <param name="preparation">Any gates, on the circuit's qubits 0 and up.</param>
    public static string Write(Circuit circuit, int version, IReadOnlyList<Operation> preparation)
    {
        QasmWriter writer = (version == 2 ? Version2 : Version3).GetValue(circuit, key => new(key, version));
        var extra = new QasmGates(version, writer._gates);
        string start = extra.Lines(preparation, qubit => writer._qubits[qubit]);
        return string.Concat(writer._heading, extra.Definitions, writer._registers, start, writer._ending);
    }
}

using System.Runtime.CompilerServices;
using System.Text;
using System.Text.RegularExpressions;

namespace QFidelity.Circuits;

/// <summary>
/// Writes one setting as OpenQASM: the preparation, a barrier, and the target's circuit with outcome bit i in c[i].
/// Where the state that is left matters, a second barrier follows, and output i is read into final[i].
/// </summary>
internal sealed partial class QasmWriter
{
    // A plan writes thousands of settings around one circuit, so the circuit's own text is made once.
    private static readonly ConditionalWeakTable<Circuit, DynamicCircuit> PlainCircuits = [];
    private static readonly ConditionalWeakTable<DynamicCircuit, QasmWriter> Version2 = [];
    private static readonly ConditionalWeakTable<DynamicCircuit, QasmWriter> Version3 = [];

    private readonly int _version;
    private readonly QasmGates _gates;
    private readonly string[] _qubits;
    private readonly string _heading;
    private readonly string _registers;
    private readonly string _barrier;
    private readonly string _circuit;

    private QasmWriter(DynamicCircuit circuit, int version)
    {
        _version = version;
        _gates = new QasmGates(version);

        IReadOnlyList<int> numbers = circuit.Layout.QubitNumbers;
        bool isPhysical = circuit.Layout.IsPhysical && version == 3;
        _qubits = [.. numbers.Select(number => isPhysical ? Invariant($"${number}") : Invariant($"q[{number}]"))];
        _registers = (isPhysical ? "" : QubitRegister(numbers[^1] + 1)) + BitRegister("c", circuit.OutcomeBits);
        _barrier = $"barrier {string.Join(", ", _qubits)};\n";
        _circuit = Statements(circuit);

        string library = version == 2 ? "qelib1.inc" : "stdgates.inc";
        _heading = Invariant($"OPENQASM {version}.0;\ninclude \"{library}\";\n{_gates.Definitions}");
    }

    /// <param name="circuit">The target's circuit.</param>
    /// <param name="version">2 or 3.</param>
    /// <param name="preparation">Any gates, on the circuit's qubits 0 and up.</param>
    public static string Write(Circuit circuit, int version, IReadOnlyList<Operation> preparation) =>
        Write(PlainCircuits.GetValue(circuit, DynamicCircuit.From), version, preparation);

    /// <param name="circuit">The target's circuit. Its noise is not written.</param>
    /// <param name="version">2 or 3.</param>
    /// <param name="preparation">Any gates, on the circuit's qubits 0 and up.</param>
    /// <param name="final">What to read into the register final. Null or empty declares no such register.</param>
    public static string Write(
        DynamicCircuit circuit,
        int version,
        IReadOnlyList<Operation> preparation,
        IReadOnlyList<FinalReadout>? final = null
    ) => For(circuit, version).Setting(preparation, final ?? []);

    /// <summary>The target's circuit with nothing before or after it.</summary>
    public static string WriteAlone(DynamicCircuit circuit, int version)
    {
        QasmWriter writer = For(circuit, version);
        return writer._heading + writer._registers + writer._circuit;
    }

    /// <summary>Any setting, in OpenQASM 3, with an input for each of the <see cref="TemplateAngles"/>.</summary>
    /// <param name="circuit">The target's circuit.</param>
    /// <param name="inputs">The qubits to prepare, among the circuit's qubits 0 and up.</param>
    /// <param name="outputs">The qubits to read into the register final.</param>
    public static string WriteTemplate(DynamicCircuit circuit, int[] inputs, int[] outputs) =>
        For(circuit, 3).Template(new TemplateAngles(circuit, inputs, outputs).Names, inputs, outputs);

    /// <summary>Adds a comment below the version line.</summary>
    public static string Named(string qasm, string name) => qasm.Insert(qasm.IndexOf('\n') + 1, $"// {name}\n");

    private static QasmWriter For(DynamicCircuit circuit, int version) =>
        (version == 2 ? Version2 : Version3).GetValue(circuit, key => new QasmWriter(key, version));

    private string Template(IReadOnlyList<string> angles, int[] inputs, int[] outputs)
    {
        var text = new StringBuilder(WithoutAngleNames(_heading));
        text.AppendJoin("", angles.Select(angle => $"input float[64] {angle};\n"));
        text.Append(_registers).Append(BitRegister("final", outputs.Length));

        var unused = new Queue<string>(angles);
        foreach (string qubit in inputs.Select(QubitName))
            text.Append(
                Invariant(
                    $"sx {qubit};\nrz({unused.Dequeue()}) {qubit};\nsx {qubit};\nrz({unused.Dequeue()}) {qubit};\n"
                )
            );
        text.Append(_barrier).Append(WithoutAngleNames(_circuit));

        if (outputs.Length > 0)
            text.Append(_barrier);
        foreach (string qubit in outputs.Select(QubitName))
            text.Append(
                Invariant(
                    $"rz({unused.Dequeue()}) {qubit};\nsx {qubit};\nrz({unused.Dequeue()}) {qubit};\nsx {qubit};\n"
                )
            );
        text.AppendJoin("", outputs.Select((qubit, bit) => Measurement(qubit, "final", bit)));
        return text.ToString();
    }

    /// <summary>Renames any gate of the user's that is called as an angle is, such as g0.</summary>
    private static string WithoutAngleNames(string qasm) => AngleName().Replace(qasm, "${0}_gate");

    [GeneratedRegex(@"\b[abfg][0-9]+(?:_gate)*\b")]
    private static partial Regex AngleName();

    private string Setting(IReadOnlyList<Operation> preparation, IReadOnlyList<FinalReadout> final)
    {
        var gates = new QasmGates(_version, earlier: _gates);
        string start = gates.Lines(preparation, QubitName);
        string ending = final.Count == 0 ? "" : _barrier + Readout(final, gates);
        string registers = _registers + BitRegister("final", final.Count);
        return string.Concat(_heading, gates.Definitions, registers, start, _barrier, _circuit, ending);
    }

    private string Statements(DynamicCircuit circuit)
    {
        var text = new StringBuilder();
        var conditions = new QasmConditions(_version);
        foreach (Instruction instruction in circuit.Instructions)
        {
            switch (instruction)
            {
                case Instruction.Apply { Qubits.Length: > 0 } apply:
                    string gate = _gates.Statement(apply.Operation, QubitName);
                    text.Append(apply.Condition is null ? gate + "\n" : conditions.Guard(gate, apply.Condition));
                    break;
                case Instruction.Measure { Bit: int bit } measure:
                    text.Append(Measurement(measure.Qubit, "c", bit));
                    conditions.NoteMeasured(bit);
                    break;
                case Instruction.Measure measure:
                    text.Append(UnrecordedMeasurement(measure));
                    break;
                case Instruction.Reset reset:
                    text.Append("reset ").Append(QubitName(reset.Qubit)).Append(";\n");
                    break;
            }
        }

        return text.ToString();
    }

    private string Readout(IReadOnlyList<FinalReadout> final, QasmGates gates)
    {
        string rotations = gates.Lines(final.SelectMany(output => output.Rotation()), QubitName);
        return rotations + string.Concat(final.Select((output, bit) => Measurement(output.Qubit, "final", bit)));
    }

    private string Measurement(int qubit, string register, int bit) =>
        _version == 2
            ? Invariant($"measure {QubitName(qubit)} -> {register}[{bit}];\n")
            : Invariant($"{register}[{bit}] = measure {QubitName(qubit)};\n");

    private string UnrecordedMeasurement(Instruction.Measure measure)
    {
        if (_version == 2)
            throw new QFidelityException(
                ErrorId.InvalidArgument,
                Invariant(
                    $"The measurement on line {measure.Line} keeps no result, which OpenQASM 2 cannot say. "
                        + $"Ask for version 3."
                )
            );
        return $"measure {QubitName(measure.Qubit)};\n";
    }

    private string QubitName(int qubit) => _qubits[qubit];

    private string QubitRegister(int size) =>
        _version == 2 ? Invariant($"qreg q[{size}];\n") : Invariant($"qubit[{size}] q;\n");

    private string BitRegister(string name, int size)
    {
        if (size == 0)
            return "";
        return _version == 2 ? Invariant($"creg {name}[{size}];\n") : Invariant($"bit[{size}] {name};\n");
    }
}

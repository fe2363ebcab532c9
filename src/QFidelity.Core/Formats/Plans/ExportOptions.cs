using System.Text.RegularExpressions;

namespace QFidelity.Formats.Plans;

/// <summary>How a plan is written to its folder.</summary>
internal sealed partial record ExportOptions
{
    /// <summary>2 or 3.</summary>
    public int QasmVersion { get; init; } = 3;

    /// <summary>Whether to replace a plan that is there.</summary>
    public bool Overwrite { get; init; }

    /// <summary>One circuit and a table of angles, in place of a circuit for each setting.</summary>
    public bool Template { get; init; }

    public bool NoBarrier { get; init; }

    /// <summary>Whether the outcome's register takes the circuit's name in place of c.</summary>
    public bool NamedRegister { get; init; }

    /// <summary>A circuit as <see cref="QasmWriter"/> wrote it, with these options applied.</summary>
    /// <param name="qasm">The circuit. The writer gives the name c to nothing but the outcome's register.</param>
    /// <param name="name">Its name: see <see cref="CircuitName"/>.</param>
    public string Styled(string qasm, string name)
    {
        if (NoBarrier)
            qasm = BarrierLine().Replace(qasm, "");
        return NamedRegister ? OutcomeRegister().Replace(qasm, name.Replace('-', '_')) : qasm;
    }

    [GeneratedRegex(@"^barrier .*\n", RegexOptions.Multiline)]
    private static partial Regex BarrierLine();

    [GeneratedRegex(@"\bc\b")]
    private static partial Regex OutcomeRegister();
}

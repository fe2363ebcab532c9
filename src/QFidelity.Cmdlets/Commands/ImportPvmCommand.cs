namespace QFidelity.Cmdlets;

/// <summary>Reads a target from an OpenQASM or Stim circuit, a matrix, or a file written by Export-Pvm.</summary>
/// <remarks>
/// <para>A circuit in OpenQASM 2 or 3 or in Stim's format may hold gates, measurements, resets and conditions, and the
/// target is the measurement that it performs. Any noise in the file is left out. A qubit that is reset before its
/// first use is an ancilla, unless all are. Its qubits are numbered in declaration order, leaving out those never
/// used.</para>
/// <para>A matrix comes as .npy, .csv, .json or .xlsx, or as Python, MATLAB or Mathematica print it. Rows and columns
/// that are labelled with their bits or numbers are put in that order. It needs -Layout unless its rows, its columns
/// and its reading as a unitary are the same measurement.</para>
/// </remarks>
/// <example><code>Import-Pvm ./bell.qasm</code>The measurement that a circuit performs, named after its file.</example>
/// <example><code>Import-Pvm ./parity.qasm -Ancilla 2 -Label 'ZZ check'</code>A parity check whose third qubit starts in |0> and is not an input.</example>
/// <example><code>Import-Pvm ./teleport.qasm -Ancilla 1, 2 -KeepsState -Output 2</code>Teleportation, judged by the state that arrives on qubit 2.</example>
/// <example><code>Import-Pvm ./memory.stim -RepeatBlock -KeepsState</code>One round of an error-correcting code.</example>
/// <example><code>Import-Pvm ./unitary.csv -Layout Unitary -BitOrder Qubit0Last</code>The matrix of the gates before the readout, in Qiskit's order.</example>
/// <seealso cref="ExportPvmCommand"/>
[Cmdlet(VerbsData.Import, "Pvm", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(Pvm))]
public sealed class ImportPvmCommand : ImportCommand
{
    /// <summary>
    /// For a circuit, the qubits that start in |0> and are not inputs. They are counted from 0 among the qubits that it
    /// uses.
    /// </summary>
    [Parameter]
    [InvariantNumber]
    public int[]? Ancilla { get; set; }

    /// <summary>
    /// Judges the state that the measurement leaves, as well as its outcomes. A circuit should leave what it does leave
    /// without noise, and a matrix the state that it found.
    /// </summary>
    [Parameter]
    public SwitchParameter KeepsState { get; set; }

    /// <summary>
    /// The qubits that hold the state afterwards, counted as for -Ancilla, in the order of a setting's Readout. The
    /// default is the inputs. It implies -KeepsState.
    /// </summary>
    [Parameter]
    [InvariantNumber]
    [ValidateNotNullOrEmpty]
    public int[]? Output { get; set; }

    /// <summary>
    /// For a Stim memory experiment, takes one pass of its REPEAT block. The qubits that the block resets are its
    /// ancillas.
    /// </summary>
    [Parameter]
    public SwitchParameter RepeatBlock { get; set; }

    /// <summary>
    /// For a matrix: its Rows or its Columns are the states, or it is the Unitary that is applied before every qubit is
    /// read.
    /// </summary>
    [Parameter]
    [Choice]
    public MatrixLayout? Layout { get; set; }

    /// <summary>
    /// For a matrix, which end of an index is qubit 0. The default is Qubit0First, the top bit; Qiskit's matrices are
    /// Qubit0Last.
    /// </summary>
    [Parameter]
    [Choice]
    public BitOrder? BitOrder { get; set; }

    /// <summary>For a workbook, the sheet that holds the matrix. It is needed if several hold numbers.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Worksheet { get; set; }

    /// <summary>
    /// The name that results give the target. The default is the file's base name, or the stored name.
    /// </summary>
    [Parameter]
    public string? Label { get; set; }

    /// <summary>
    /// The outcomes that the device can announce, as bit strings in quotes or, for a Bell measurement, as Phi+, Phi-,
    /// Psi+ and Psi-. Any other result counts as lost. The fidelity is then the chance that an announcement is right.
    /// </summary>
    [Parameter]
    public string[]? Announces { get; set; }

    private protected override void Process()
    {
        var options = new TargetOptions(Ancilla, Layout, BitOrder)
        {
            KeepsState = KeepsState,
            Outputs = Output,
            RepeatBlock = RepeatBlock,
            Worksheet = Worksheet,
        };
        foreach (string path in ResolvePaths())
            WriteObject(TargetFile.Read(path, options, Work).Announcing(Announces).Labelled(Label));
    }
}

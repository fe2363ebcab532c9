namespace QFidelity.Cmdlets;

/// <summary>Wraps real hardware, driven by a script block, as a device.</summary>
/// <remarks>
/// The block gets a setting, which has an Id, a Preparation, Shots and ToQasm(). It returns a hashtable from outcome to
/// raw count, with the outcomes in quotes. For a target that keeps its state the setting also has a Readout, and a key
/// is the outcome, a space and the final bits, such as '1 01'. Each answer is checked for width, sign and total. Any
/// error in the block, terminating or not, stops the run and reaches you unchanged; with -Checkpoint on the cmdlet that
/// runs it, no answer is lost.
/// </remarks>
/// <example><code>
/// $bench = New-ScriptDevice -Qubits 1 -ScriptBlock {
///     param($Setting)
///     @{ ($Setting.Preparation -eq 'Z+' ? '0' : '1') = $Setting.Shots }
/// }
/// Invoke-FidelityEstimate (New-Pvm Computational -Qubits 1) $bench</code>A stand-in for a perfect readout.</example>
/// <example><code>
/// New-ScriptDevice -Qubits 2 -Batch -BitOrder Qubit0Last -ScriptBlock {
///     param($Settings)
///     Invoke-MyJob -Circuits $Settings.ToQasm() -Shots $Settings.Shots
/// }</code>One job for each round, with outcomes in Qiskit's order.</example>
[Cmdlet(VerbsCommon.New, "ScriptDevice")]
[OutputType(typeof(ScriptDevice))]
public sealed class NewScriptDeviceCommand : QFidelityCommand
{
    /// <summary>The qubits that the device takes as input. Ancillas do not count.</summary>
    [Parameter(Mandatory = true)]
    [InvariantNumber]
    public int Qubits { get; set; }

    /// <summary>Runs a setting and returns its counts.</summary>
    [Parameter(Mandatory = true, Position = 0)]
    public ScriptBlock ScriptBlock { get; set; } = null!;

    /// <summary>
    /// Hands the block a round's settings at once. It returns one hashtable for each, in order; or in any order if each
    /// names its setting, as @{ Setting = $setting; Counts = $counts } does. Naming is safer: it is the only way to be
    /// sure whose answers were kept when a batch fails.
    /// </summary>
    [Parameter]
    public SwitchParameter Batch { get; set; }

    /// <summary>
    /// Which end of the block's outcomes is qubit 0. The default is Qubit0First; Qiskit's counts are Qubit0Last.
    /// </summary>
    [Parameter]
    [Choice]
    public BitOrder BitOrder { get; set; }

    /// <summary>
    /// A name for the device, such as the bench or the machine. Its estimates give it as their Device.
    /// </summary>
    [Parameter]
    public string? Label { get; set; }

    private protected override void Process() =>
        WriteObject(new ScriptDevice(Qubits, ScriptBlock, Batch, BitOrder) { Label = Label });
}

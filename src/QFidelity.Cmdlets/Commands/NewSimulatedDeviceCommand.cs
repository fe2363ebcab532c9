namespace QFidelity.Cmdlets;

/// <summary>Makes a simulated device that performs a target with known noise.</summary>
/// <remarks>
/// The noise acts in the order of the parameters: on the input qubits, after each gate, and on the outcome bits.
/// The device's ExactFidelity is the true value that an estimate should cover; it is null where that is out of reach.
/// Blocks of up to 11 qubits take any noise. Larger stabilizer targets take all but -Misalignment, -AmplitudeDamping
/// and -Povm.
/// </remarks>
/// <example><code>New-Pvm Bell | New-SimulatedDevice -Depolarizing 0.1</code>A Bell measurement whose fidelity is 0.925.</example>
/// <example><code>New-Pvm Ghz -Qubits 1000 | New-SimulatedDevice -ReadoutError 5e-5, 2e-4</code>A thousand qubits, each of which misreads 1 more often than 0.</example>
/// <example><code>New-Pvm Bell | New-SimulatedDevice -Calibration ./properties.json -PhysicalQubit 1, 2</code>Predicts a Bell measurement on two qubits of an IBM machine.</example>
/// <example><code>New-Pvm -Stabilizer Z | New-SimulatedDevice -Povm ((0.9, 0), (0, 0.2)), ((0.1, 0), (0, 0.8))</code>A device given by its effects.</example>
[Cmdlet(VerbsCommon.New, "SimulatedDevice")]
[OutputType(typeof(SimulatedDevice))]
public sealed class NewSimulatedDeviceCommand : PvmCommand
{
    private Noise _noise = new();

    /// <summary>
    /// The chance that an input qubit arrives in the opposite eigenstate: one value, or one for each qubit. It is not
    /// part of ExactFidelity.
    /// </summary>
    [Parameter]
    [InvariantNumber]
    [ValidateNotNullOrEmpty]
    public double[]? PreparationError { get; set; }

    /// <summary>
    /// The angle of an ry rotation on every input qubit, in radians, as a number or as text such as pi/50.
    /// </summary>
    [Parameter]
    [Angle]
    public double Misalignment { get; set; }

    /// <summary>The chance that an input qubit in 1 decays to 0.</summary>
    [Parameter]
    [InvariantNumber]
    public double AmplitudeDamping { get; set; }

    /// <summary>The chance of a Z error on each input qubit.</summary>
    [Parameter]
    [InvariantNumber]
    public double Dephasing { get; set; }

    /// <summary>The chance that the whole input is replaced by the maximally mixed state.</summary>
    [Parameter]
    [InvariantNumber]
    public double Depolarizing { get; set; }

    /// <summary>
    /// The chance that a gate on several qubits leaves them maximally mixed. The target must have a circuit.
    /// </summary>
    [Parameter]
    [InvariantNumber]
    public double GateError { get; set; }

    /// <summary>
    /// The chance that a gate on one qubit leaves it maximally mixed. The target must have a circuit.
    /// </summary>
    [Parameter]
    [InvariantNumber]
    public double SingleQubitGateError { get; set; }

    /// <summary>
    /// The chance that an outcome bit flips. Two values are the chances of reading 1 for 0, and 0 for 1.
    /// </summary>
    [Parameter]
    [InvariantNumber]
    [ValidateNotNullOrEmpty]
    public double[]? ReadoutError { get; set; }

    /// <summary>The path of an IBM backend properties file, which gives the gate and readout errors.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Calibration { get; set; }

    /// <summary>
    /// The calibration's qubit for each qubit of the circuit, ancillas included. The default is the circuit's own
    /// numbers.
    /// </summary>
    [Parameter]
    [InvariantNumber]
    [ValidateNotNullOrEmpty]
    public int[]? PhysicalQubit { get; set; }

    /// <summary>
    /// The device's effects, one matrix by rows for each outcome in order. Of the other noise, only -PreparationError
    /// may go with it.
    /// </summary>
    [Parameter]
    [ValidateNotNull]
    public object? Povm { get; set; }

    /// <summary>
    /// A name for the device, such as the bench or the machine. Its estimates give it as their Device.
    /// </summary>
    [Parameter]
    public string? Label { get; set; }

    private protected override void Begin() =>
        _noise = new()
        {
            PreparationError = PreparationError,
            Misalignment = Misalignment,
            AmplitudeDamping = AmplitudeDamping,
            Dephasing = Dephasing,
            Depolarizing = Depolarizing,
            GateError = GateError,
            SingleQubitGateError = SingleQubitGateError,
            ReadoutError = ReadoutError,
            Calibration = Calibration is null ? null : IbmCalibration.Read(Paths.ToRead(this, Calibration)),
            PhysicalQubits = PhysicalQubit,
            Povm = Povm is null ? null : Targets.Povm.From(MatrixValues.Matrices(Povm, "-Povm", Work), Work),
        };

    private protected override void Process() => WriteObject(new SimulatedDevice(Pvm, _noise, Work) { Label = Label });
}

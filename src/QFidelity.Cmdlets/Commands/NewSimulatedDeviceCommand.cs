using System.Globalization;
using System.Numerics;

namespace QFidelity.Cmdlets;

/// <summary>Makes a simulated device that performs a target with known noise.</summary>
/// <remarks>
/// The noise acts in the order of the parameters: on the input qubits, after each gate, and on the outcome bits.
/// The device's ExactFidelity is the true value that an estimate should cover; it is null where that is out of reach.
/// Blocks of up to 11 qubits take any noise. Larger Clifford circuits take all but -Misalignment, -AmplitudeDamping,
/// -OverRotation, -StrayZZ and -Povm.
/// </remarks>
/// <example><code>New-Pvm Bell | New-SimulatedDevice -Depolarizing 0.1</code>A Bell measurement whose fidelity is 0.925.</example>
/// <example><code>New-Pvm Ghz -Qubits 1000 | New-SimulatedDevice -ReadoutError 5e-5, 2e-4</code>A thousand qubits, each of which misreads 1 more often than 0.</example>
/// <example><code>New-Pvm Bell | New-SimulatedDevice -Calibration ./properties.json -PhysicalQubit 1, 2</code>Predicts a Bell measurement on two qubits of an IBM machine.</example>
/// <example><code>New-Pvm -Stabilizer Z | New-SimulatedDevice -Povm ((0.9, 0), (0, 0.2)), ((0.1, 0), (0, 0.8))</code>A device given by its effects.</example>
/// <example><code>New-Pvm Bell -Announces Psi+, Psi- | New-SimulatedDevice -Visibility 0.9 -Loss 0.2</code>A photonic Bell analyser. It announces an outcome in 32% of the trials, and 95% of those are right.</example>
/// <example><code>New-Pvm Bell | New-SimulatedDevice -OverRotation 0.05 -ReadoutErrorPerBit 0.01, (0.02, 0.06)</code>Gates that turn 5% too far, and a second bit that is read worse than the first.</example>
[Cmdlet(VerbsCommon.New, "SimulatedDevice")]
[OutputType(typeof(SimulatedDevice))]
public sealed class NewSimulatedDeviceCommand : PvmCommand
{
    private Noise _noise = new();
    private Complex[][][]? _effects;

    /// <summary>
    /// The chance that an input qubit arrives in the opposite eigenstate: one value, or one for each qubit. It is not
    /// part of ExactFidelity.
    /// </summary>
    [Parameter]
    [InvariantNumber]
    [ValidateNotNullOrEmpty]
    public double[]? PreparationError { get; set; }

    /// <summary>
    /// The chance that an input qubit is lost, and the shot with it: one value, or one for each qubit. Such a shot has
    /// the outcome lost.
    /// </summary>
    [Parameter]
    [InvariantNumber]
    [ValidateNotNullOrEmpty]
    public double[]? Loss { get; set; }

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

    /// <summary>
    /// For a Bell analyser, the two-photon interference v, from 0 to 1. The XX parity is right with chance (1 + v)/2.
    /// </summary>
    [Parameter]
    [InvariantNumber]
    public double? Visibility { get; set; }

    /// <summary>The chance that the whole input is replaced by the maximally mixed state.</summary>
    [Parameter]
    [InvariantNumber]
    public double Depolarizing { get; set; }

    /// <summary>
    /// The path of a circuit that the device runs in place of the target's own: OpenQASM, or Stim with its noise. Its
    /// qubits are numbered as the target's. For a target read with -RepeatBlock, the same block is taken.
    /// </summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Circuit { get; set; }

    /// <summary>
    /// The fraction by which every gate turns too far: 0.02 makes rx(pi) rx(1.02 pi). A negative value turns too
    /// little.
    /// </summary>
    [Parameter]
    [InvariantNumber]
    public double OverRotation { get; set; }

    /// <summary>
    /// The angle of an rzz that follows each gate on two qubits, in radians, as a number or as text such as pi/50.
    /// </summary>
    [Parameter]
    [Angle]
    public double StrayZZ { get; set; }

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

    /// <summary>The chance that two neighbouring outcome bits flip together, for each such pair.</summary>
    [Parameter]
    [InvariantNumber]
    public double CorrelatedReadoutError { get; set; }

    /// <summary>
    /// The chance that an outcome bit flips. Two values are the chances of reading 1 for 0, and 0 for 1.
    /// </summary>
    [Parameter]
    [InvariantNumber]
    [ValidateNotNullOrEmpty]
    public double[]? ReadoutError { get; set; }

    /// <summary>
    /// The readout error of each outcome bit in turn: a chance, or a pair of the chances of reading 1 for 0, and 0 for
    /// 1.
    /// </summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public object[]? ReadoutErrorPerBit { get; set; }

    /// <summary>
    /// For a target that keeps its state, the chance that an output is read wrongly afterwards: one value, or one for
    /// each output. It is not part of ExactFidelity.
    /// </summary>
    [Parameter]
    [InvariantNumber]
    [ValidateNotNullOrEmpty]
    public double[]? FinalReadoutError { get; set; }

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
    /// The device's effects, one matrix by rows for each outcome in order. If they sum to less than the identity, the
    /// rest is lost. Of the other noise, only -PreparationError and -Loss may go with it.
    /// </summary>
    [Parameter]
    [ValidateNotNull]
    public object? Povm { get; set; }

    /// <summary>
    /// A name for the device, such as the bench or the machine. Its estimates give it as their Device.
    /// </summary>
    [Parameter]
    public string? Label { get; set; }

    private protected override void Begin()
    {
        _effects = Povm is null ? null : MatrixValues.Matrices(Povm, "-Povm", Work);
        _noise = new()
        {
            PreparationError = PreparationError,
            Loss = Loss,
            Misalignment = Misalignment,
            AmplitudeDamping = AmplitudeDamping,
            Dephasing = Dephasing,
            Visibility = Visibility,
            Depolarizing = Depolarizing,
            OverRotation = OverRotation,
            StrayZZ = StrayZZ,
            GateError = GateError,
            SingleQubitGateError = SingleQubitGateError,
            CorrelatedReadoutError = CorrelatedReadoutError,
            ReadoutError = ReadoutError,
            ReadoutErrorPerBit = ReadoutErrorPerBit?.Select(ChancesOfBit).ToArray(),
            FinalReadoutError = FinalReadoutError,
            Calibration = Calibration is null ? null : IbmCalibration.Read(Paths.ToRead(this, Calibration)),
            PhysicalQubits = PhysicalQubit,
        };
    }

    private protected override void Process()
    {
        Noise noise = _noise with
        {
            Circuit = Circuit is null ? null : ReadCircuit(Paths.ToRead(this, Circuit)),
            Povm = _effects is null ? null : LossyEffects.From(_effects, Pvm, Work),
        };
        WriteObject(new SimulatedDevice(Pvm, noise, Work) { Label = Label });
    }

    private static double[] ChancesOfBit(object entry, int bit)
    {
        return [.. (Values.AsList(entry) ?? [Values.Unwrap(entry)]).Select(Chance)];

        double Chance(object? value) =>
            value switch
            {
                string text
                    when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double parsed) =>
                    parsed,
                double or float or decimal or int or long => Convert.ToDouble(value, CultureInfo.InvariantCulture),
                _ => throw new QFidelityException(
                    ErrorId.InvalidArgument,
                    Invariant(
                        $"Bit {bit} of -ReadoutErrorPerBit is neither a chance nor a pair of chances. "
                            + $"Write the bits as in 0.01, (0.02, 0.06)."
                    )
                ),
            };
    }

    private DeviceCircuit ReadCircuit(string path)
    {
        bool takesBlock = Pvm.RepeatBlock && CircuitFile.IsStim(path);
        return new DeviceCircuit(Path.GetFileName(path), CircuitFile.Read(path, takesBlock, Work));
    }
}

namespace QFidelity.Simulation;

/// <summary>What is wrong with a simulated device, in the order in which it happens.</summary>
internal sealed record Noise
{
    private const int ListedValues = 4;

    /// <summary>The chance of the opposite eigenstate: one value, or one for each qubit.</summary>
    public double[]? PreparationError { get; init; }

    /// <summary>
    /// The chance that an input qubit is lost, and the shot with it: one value, or one for each qubit.
    /// </summary>
    public double[]? Loss { get; init; }

    public double Misalignment { get; init; }

    public double AmplitudeDamping { get; init; }

    public double Dephasing { get; init; }

    /// <summary>The two-photon interference of a Bell analyser. Null is perfect.</summary>
    public double? Visibility { get; init; }

    public double Depolarizing { get; init; }

    /// <summary>What the device runs. Null is the target's own circuit.</summary>
    public DeviceCircuit? Circuit { get; init; }

    public double OverRotation { get; init; }

    public double StrayZZ { get; init; }

    public double GateError { get; init; }

    public double SingleQubitGateError { get; init; }

    /// <summary>The chance that two neighbouring outcome bits flip together, for each such pair.</summary>
    public double CorrelatedReadoutError { get; init; }

    /// <summary>One chance, or the chances of reading 1 for 0 and 0 for 1.</summary>
    public double[]? ReadoutError { get; init; }

    /// <summary>The same for each outcome bit.</summary>
    public double[][]? ReadoutErrorPerBit { get; init; }

    /// <summary>The chance that a final bit flips: one value, or one for each output.</summary>
    public double[]? FinalReadoutError { get; init; }

    public Calibration? Calibration { get; init; }

    /// <summary>The calibration's qubit for each wire of the circuit. Null takes the circuit's own numbers.</summary>
    public int[]? PhysicalQubits { get; init; }

    /// <summary>What the calibration comes to for one target. It takes the calibration's place.</summary>
    public CalibratedErrors? Calibrated { get; init; }

    /// <summary>The device's effects, by outcome number. One more at the end is that of losing the shot.</summary>
    public Povm? Povm { get; init; }

    /// <summary>The parameter that asks for noise on gates, if any does.</summary>
    public string? GateParameter =>
        HasCalibration
            ? nameof(Calibration)
            : NoiseTerm.All.FirstOrDefault(term => term.NeedsGates && term.Get(this) != 0)?.Name;

    /// <summary>
    /// The device alone, as its exact fidelity sees it: given perfect states, and read perfectly afterwards.
    /// </summary>
    public Noise OfDeviceAlone => this with { PreparationError = null, FinalReadoutError = null };

    private bool HasCalibration => Calibration is not null || Calibrated is not null;

    /// <summary>The first few values, for a summary or a message.</summary>
    public static string List<T>(IReadOnlyList<T> values)
    {
        string listed = string.Join(", ", values.Take(ListedValues).Select(value => Invariant($"{value:G6}")));
        return values.Count > ListedValues ? $"{listed}, ..." : listed;
    }

    /// <summary>Refuses what is out of range or does not suit the target, and looks up the calibration.</summary>
    public Noise For(Pvm target, Work work)
    {
        new NoiseCheck(this, target).Run(work);
        if (Calibration is null)
            return this;

        DynamicCircuit circuit = WiringFor(target, work)!.Circuit;
        return this with
        {
            Calibration = null,
            PhysicalQubits = null,
            Calibrated = CalibratedErrors.From(Calibration, PhysicalQubits, circuit, work),
        };
    }

    /// <summary>
    /// Whether the device must be followed step by step, since the target's projectors do not say all that it does.
    /// </summary>
    public bool RunsCircuit(Pvm target, Work work) =>
        Circuit is not null
        || target.KeepsState
        || GateParameter is not null
        || (FeedsForward(target, work) && Enumerable.Range(0, target.OutcomeBits).Any(bit => !Readout(bit).IsNone));

    /// <summary>Whether the circuit that the device runs has a condition.</summary>
    public bool FeedsForward(Pvm target, Work work)
    {
        DynamicCircuit? circuit = Circuit?.Circuit;
        IEnumerable<Instruction> steps = circuit?.Steps
            ?? target
                .Sources.Where(source => source.IsDynamic)
                .SelectMany(source => source.Wiring(work)?.Circuit.Steps ?? []);
        return steps.Any(step => step is Instruction.Apply { Condition: not null });
    }

    /// <summary>The circuit that the device runs, or null if there is none.</summary>
    public Wiring? WiringFor(Pvm target, Work work) =>
        Circuit?.WiringFor(target, work.Quiet) ?? TargetWiring.Of(target, work);

    /// <summary>The chance that none of so many input qubits is lost.</summary>
    public double Arrival(int qubits) =>
        Enumerable.Range(0, qubits).Aggregate(1.0, (chance, qubit) => chance * (1 - Each(Loss, qubit)));

    /// <summary>The depolarizing strength after a gate.</summary>
    /// <param name="gate">Its place among the gates of the circuit's steps.</param>
    /// <param name="qubits">Its width.</param>
    public double GateStrength(int gate, int qubits) =>
        Calibrated?.Steps[gate] ?? (qubits > 1 ? GateError : SingleQubitGateError);

    public Misreading Readout(int bit)
    {
        if (Calibrated is not null)
            return Calibrated.Readouts[bit];
        double[]? chances = ReadoutErrorPerBit?[bit] ?? ReadoutError;
        return chances is null ? default : new Misreading(chances[0], chances[^1]);
    }

    public double FinalFlip(int output) => Each(FinalReadoutError, output);

    /// <summary>The parameters that are set, with their values.</summary>
    public override string ToString() =>
        string.Join("; ", Given().Select(given => $"{given.Name} {given.Value}").DefaultIfEmpty("none"));

    /// <summary>Each parameter that is set.</summary>
    public IEnumerable<GivenNoise> Given()
    {
        if (Circuit is not null)
            yield return new(nameof(Circuit), Circuit.Name);
        if (IsSet(PreparationError))
            yield return new(nameof(PreparationError), List(PreparationError!));
        if (IsSet(Loss))
            yield return new(nameof(Loss), List(Loss!));
        if (Visibility is double visibility and not 1)
            yield return new(nameof(Visibility), List([visibility]));
        foreach (NoiseTerm term in NoiseTerm.All.Where(term => term.Get(this) != 0))
            yield return new(term.Name, List([term.Get(this)]));
        if (IsSet(ReadoutError))
            yield return new(nameof(ReadoutError), List(ReadoutError!));
        if (ReadoutErrorPerBit?.Any(IsSet) is true)
            yield return new(
                nameof(ReadoutErrorPerBit),
                List(Array.ConvertAll(ReadoutErrorPerBit, bit => bit.Length == 1 ? List(bit) : $"({List(bit)})"))
            );
        if (HasCalibration)
            yield return new(
                nameof(Calibration),
                Calibrated is null ? "" : $"{Calibrated.Name} on qubits {List(Calibrated.PhysicalQubits)}"
            );
        if (Povm is not null)
            yield return new(nameof(Povm), Invariant($"of {Povm.Effects.Count} effects"));
        if (IsSet(FinalReadoutError))
            yield return new(nameof(FinalReadoutError), List(FinalReadoutError!));
    }

    private static bool IsSet(double[]? chances) => chances is not null && chances.Any(chance => chance != 0);

    /// <summary>From nothing, one value for all, or one for each.</summary>
    private static double Each(double[]? values, int index) => values?[index % values.Length] ?? 0;
}

/// <summary>A noise parameter, and its value as text.</summary>
internal readonly record struct GivenNoise(string Name, string Value);

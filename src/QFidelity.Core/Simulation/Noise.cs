namespace QFidelity.Simulation;

/// <summary>What is wrong with a simulated device, in the order in which it happens.</summary>
internal sealed record Noise
{
    /// <summary>The chance of the opposite eigenstate: one value, or one for each qubit.</summary>
    public double[]? PreparationError { get; init; }

    public double Misalignment { get; init; }

    public double AmplitudeDamping { get; init; }

    public double Dephasing { get; init; }

    public double Depolarizing { get; init; }

    public double GateError { get; init; }

    public double SingleQubitGateError { get; init; }

    /// <summary>One chance, or the chances of reading 1 for 0 and 0 for 1.</summary>
    public double[]? ReadoutError { get; init; }

    public Calibration? Calibration { get; init; }

    /// <summary>The calibration's qubit for each wire of the circuit. Null takes the circuit's own numbers.</summary>
    public int[]? PhysicalQubits { get; init; }

    /// <summary>What the calibration comes to for one target. It takes the calibration's place.</summary>
    public CalibratedErrors? Calibrated { get; init; }

    /// <summary>The device's effects, by outcome number.</summary>
    public Povm? Povm { get; init; }

    /// <summary>The parameter that asks for noise on gates, if any does.</summary>
    public string? GateParameter =>
        Calibration is not null || Calibrated is not null ? nameof(Calibration)
        : GateError > 0 ? nameof(GateError)
        : SingleQubitGateError > 0 ? nameof(SingleQubitGateError)
        : null;

    /// <summary>Refuses what is out of range or does not suit the target, and looks up the calibration.</summary>
    public Noise For(Pvm target, Work work)
    {
        CheckValues(target.Qubits);
        CheckCombination();
        if (Povm is not null && Povm.Qubits != target.Qubits)
            throw new QFidelityException(
                ErrorId.QubitMismatch,
                Invariant(
                    $"-Povm acts on {Povm.Qubits} qubits and the target {target.Name} has {target.Qubits}. "
                        + $"Give effects of the target's dimension."
                )
            );
        if (Povm is not null && Povm.Effects.Count != Math.ScaleB(1, target.OutcomeBits))
            throw Invalid(
                Invariant(
                    $"-Povm has {Povm.Effects.Count} effects and the target {target.Name} has "
                        + $"{Math.ScaleB(1, target.OutcomeBits)} outcomes. Give one effect for each outcome, in order."
                )
            );
        if (GateParameter is null)
            return this;

        var circuit = target.Realization(work)?.Circuit
            ?? throw new QFidelityException(
                ErrorId.UnsupportedNoise,
                $"-{GateParameter} needs gates, and the target {target.Name} has no circuit. "
                    + $"Import it from OpenQASM, or use -Depolarizing and -ReadoutError."
            );
        return Calibration is null
            ? this
            : this with
            {
                Calibration = null,
                PhysicalQubits = null,
                Calibrated = CalibratedErrors.From(Calibration, PhysicalQubits, circuit, work),
            };
    }

    /// <summary>The chances that an outcome bit reads 1 for 0, and 0 for 1.</summary>
    public (double ZeroToOne, double OneToZero) Readout(int bit) =>
        Calibrated?.Readouts[bit] ?? (ReadoutError is null ? (0, 0) : (ReadoutError[0], ReadoutError[^1]));

    /// <summary>The parameters that are set, with their values.</summary>
    public override string ToString() =>
        string.Join("; ", Given().Select(term => $"{term.Name} {term.Value}").DefaultIfEmpty("none"));

    private static QFidelityException Invalid(string message) => new(ErrorId.InvalidArgument, message);

    private static void CheckChance(string name, double value)
    {
        if (value is not (>= 0 and <= 1))
            throw Invalid(Invariant($"-{name} is {value}, but must be a chance from 0 to 1."));
    }

    private static string List<T>(IReadOnlyList<T> values) =>
        string.Join(", ", values.Take(4).Select(value => Invariant($"{value:G6}"))) + (values.Count > 4 ? ", ..." : "");

    private IEnumerable<(string Name, string Value)> Given()
    {
        if (PreparationError?.Any(chance => chance != 0) is true)
            yield return (nameof(PreparationError), List(PreparationError));
        foreach (NoiseTerm term in NoiseTerm.All.Where(term => term.Get(this) != 0))
            yield return (term.Name, List([term.Get(this)]));
        if (ReadoutError?.Any(chance => chance != 0) is true)
            yield return (nameof(ReadoutError), List(ReadoutError));
        if (Calibration is not null || Calibrated is not null)
            yield return (
                nameof(Calibration),
                Calibrated is null ? "" : $"{Calibrated.Name} on qubits {List(Calibrated.PhysicalQubits)}"
            );
        if (Povm is not null)
            yield return (nameof(Povm), Invariant($"of {Povm.Effects.Count} effects"));
    }

    private void CheckValues(int qubits)
    {
        _ = Experiments.PreparationError.From(PreparationError, qubits);
        foreach (NoiseTerm term in NoiseTerm.All)
        {
            if (!term.IsAngle)
                CheckChance(term.Name, term.Get(this));
            else if (!double.IsFinite(term.Get(this)))
                throw Invalid(Invariant($"-{term.Name} is {term.Get(this)}, but must be a finite angle in radians."));
        }

        if (ReadoutError is { Length: not (1 or 2) })
            throw Invalid(
                Invariant(
                    $"-ReadoutError has {ReadoutError.Length} values. Give one chance, or two: "
                        + $"of reading 1 for 0, then of reading 0 for 1."
                )
            );
        foreach (double chance in ReadoutError ?? [])
            CheckChance(nameof(ReadoutError), chance);
    }

    private void CheckCombination()
    {
        string[] given = [.. Given().Select(term => term.Name)];
        if (Povm is not null && given.Except([nameof(Povm), nameof(PreparationError)]).FirstOrDefault() is { } other)
            throw Invalid($"-Povm is the whole measurement, so -{other} cannot go with it. Leave one of them out.");
        if (
            given.Contains(nameof(Calibration))
            && given.Intersect([nameof(GateError), nameof(SingleQubitGateError), nameof(ReadoutError)]).FirstOrDefault()
                is { } twice
        )
            throw Invalid(
                $"-Calibration sets the gate and readout errors, so -{twice} cannot go with it. Leave one of them out."
            );
        if (PhysicalQubits is not null && Calibration is null)
            throw Invalid("-PhysicalQubit chooses the qubits of a calibration. Give -Calibration too.");
    }
}

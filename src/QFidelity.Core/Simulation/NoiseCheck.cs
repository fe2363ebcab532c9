namespace QFidelity.Simulation;

/// <summary>Refuses noise that is out of range, contradicts itself or does not suit the target.</summary>
internal sealed class NoiseCheck(Noise noise, Pvm target)
{
    private static readonly string[] BesidePovm =
    [
        nameof(Noise.Povm),
        nameof(Noise.PreparationError),
        nameof(Noise.Loss),
    ];

    private static readonly string[] SetByCalibration =
    [
        nameof(Noise.GateError),
        nameof(Noise.SingleQubitGateError),
        nameof(Noise.ReadoutError),
        nameof(Noise.ReadoutErrorPerBit),
    ];

    public void Run(Work work)
    {
        CheckNumbers();
        CheckLists();
        CheckCombination();
        if (noise.Povm is { } povm)
            CheckPovm(povm);
        if (noise.Visibility is not null && !target.IsBell)
            throw Unsupported(
                $"-Visibility is the two-photon interference of a Bell analyser, and the target {target.Name} is "
                    + $"no Bell measurement. Use -Dephasing or -Povm."
            );

        _ = noise.Circuit?.WiringFor(target, work);
        if (noise.GateParameter is { } parameter && noise.Circuit is null && target.Wiring(work) is null)
            throw Unsupported(
                $"-{parameter} needs gates, and the target {target.Name} has no circuit. "
                    + $"Import it from OpenQASM, give -Circuit, or use -Depolarizing and -ReadoutError."
            );
        if (noise.CorrelatedReadoutError > 0 && noise.FeedsForward(target, work))
            throw Unsupported(
                "-CorrelatedReadoutError flips bits that are read together at the end, and this circuit has an "
                    + "'if' on a bit before that. Use -ReadoutError or -ReadoutErrorPerBit."
            );
    }

    private static QFidelityException Invalid(string message) => new(ErrorId.InvalidArgument, message);

    private static QFidelityException Mismatch(string message) => new(ErrorId.QubitMismatch, message);

    private static QFidelityException Unsupported(string message) => new(ErrorId.UnsupportedNoise, message);

    private static void CheckChances(string name, params double[] values)
    {
        foreach (double value in values)
        {
            if (value is not (>= 0 and <= 1))
                throw Invalid(Invariant($"-{name} is {value}, but must be a chance from 0 to 1."));
        }
    }

    private static void CheckMisreading(string name, string subject, double[] chances)
    {
        if (chances.Length is not (1 or 2))
            throw Invalid(
                Invariant(
                    $"{subject} has {chances.Length} values. Give one chance, or two: "
                        + $"of reading 1 for 0, then of reading 0 for 1."
                )
            );
        CheckChances(name, chances);
    }

    private void CheckNumbers()
    {
        foreach (NoiseTerm term in NoiseTerm.All)
        {
            double value = term.Get(noise);
            if (term.Quantity is null)
                CheckChances(term.Name, value);
            else if (!double.IsFinite(value))
                throw Invalid(Invariant($"-{term.Name} is {value}, but must be a finite {term.Quantity}."));
        }

        if (noise.Visibility is double visibility and not (>= 0 and <= 1))
            throw Invalid(Invariant($"-Visibility is {visibility}, but must be from 0 to 1. For 90%, give 0.9."));
    }

    private void CheckLists()
    {
        _ = PreparationError.From(noise.PreparationError, target.Qubits);
        if (noise.Loss is { } loss)
            CheckOneOrEach(nameof(Noise.Loss), loss, target.Qubits, "qubit");
        if (noise.ReadoutError is { } readout)
            CheckMisreading(nameof(Noise.ReadoutError), "-ReadoutError", readout);
        if (noise.ReadoutErrorPerBit is { } perBit)
            CheckPerBit(perBit);
        if (noise.FinalReadoutError is { } final)
            CheckFinal(final);
    }

    private void CheckOneOrEach(string name, double[] chances, int count, string what)
    {
        if (chances.Length != 1 && chances.Length != count)
            throw Mismatch(
                Invariant(
                    $"-{name} has {chances.Length} values and the target {target.Name} has {count} {what}s. "
                        + $"Give one value, or one for each {what}."
                )
            );
        CheckChances(name, chances);
    }

    private void CheckPerBit(double[][] perBit)
    {
        if (perBit.Length != target.OutcomeBits)
            throw Mismatch(
                Invariant(
                    $"-ReadoutErrorPerBit has {perBit.Length} entries and the target {target.Name} has "
                        + $"{target.OutcomeBits} outcome bits. Give a chance or a pair of chances for each bit, or "
                        + $"use -ReadoutError."
                )
            );
        foreach (var (bit, chances) in perBit.Indexed())
            CheckMisreading(nameof(Noise.ReadoutErrorPerBit), Invariant($"Bit {bit} of -ReadoutErrorPerBit"), chances);
    }

    private void CheckFinal(double[] final)
    {
        if (!target.KeepsState)
            throw Invalid(
                $"-FinalReadoutError acts on the qubits that a measurement leaves, and the target {target.Name} "
                    + $"was made without -KeepsState. Use -ReadoutError for its outcome bits."
            );
        CheckOneOrEach(nameof(Noise.FinalReadoutError), final, target.OutputQubits, "output");
        if (final.Max() >= 0.5)
            throw Invalid(
                Invariant($"-FinalReadoutError is {final.Max()}, but must be below 0.5, where a readout says nothing.")
            );
    }

    private void CheckCombination()
    {
        string[] given = [.. noise.Given().Select(term => term.Name)];
        if (noise.Povm is not null && given.Except(BesidePovm).FirstOrDefault() is { } other)
            throw Invalid($"-Povm is the whole measurement, so -{other} cannot go with it. Leave one of them out.");
        if (
            given.Contains(nameof(Noise.Calibration)) && given.Intersect(SetByCalibration).FirstOrDefault() is { } twice
        )
            throw Invalid(
                $"-Calibration sets the gate and readout errors, so -{twice} cannot go with it. Leave one of them out."
            );
        if (noise.ReadoutError is not null && noise.ReadoutErrorPerBit is not null)
            throw Invalid(
                "-ReadoutError and -ReadoutErrorPerBit both set the errors of the outcome bits. Leave one of them out."
            );
        if (noise.PhysicalQubits is not null && noise.Calibration is null)
            throw Invalid("-PhysicalQubit chooses the qubits of a calibration. Give -Calibration too.");
    }

    private void CheckPovm(Povm povm)
    {
        if (target.KeepsState)
            throw Unsupported(
                $"-Povm says nothing of the state that is left, and the target {target.Name} keeps its state. "
                    + $"Use -Circuit."
            );
        if (povm.Qubits != target.Qubits)
            throw Mismatch(
                Invariant(
                    $"-Povm acts on {povm.Qubits} qubits and the target {target.Name} has {target.Qubits}. "
                        + $"Give effects of the target's dimension."
                )
            );

        double outcomes = Math.ScaleB(1, target.OutcomeBits);
        if (povm.Effects.Count != outcomes && povm.Effects.Count != outcomes + 1)
            throw Invalid(
                Invariant(
                    $"-Povm has {povm.Effects.Count} effects and the target {target.Name} has {outcomes} outcomes. "
                        + $"Give one effect for each outcome, in order."
                )
            );
    }
}

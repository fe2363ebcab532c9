using System.Runtime.CompilerServices;

namespace QFidelity.Devices;

/// <summary>A device that performs a target with known noise. Immutable, and safe to share between threads.</summary>
public sealed class SimulatedDevice : Device
{
    private readonly ConditionalWeakTable<Pvm, Simulator> _forOtherStates = [];
    private readonly Once<ExactFigures> _exact;

    internal SimulatedDevice(Pvm target, Noise noise, Work work)
        : base(target.Qubits)
    {
        SimulatedTarget = target;
        Model = noise.For(target, work);
        Simulator = new Simulator(target, Model, target, work);
        _exact = new(FindExactFigures);
    }

    /// <summary>The name of the target that it performs.</summary>
    public string Target => SimulatedTarget.Name;

    /// <summary>The noise parameters that are set, with their values.</summary>
    public string Noise => Model.ToString();

    /// <summary>
    /// Its true fidelity with its target, given an announcement. Errors of preparation and of the final readout are not
    /// part of it. Null where it is out of reach; never an approximation.
    /// </summary>
    public double? ExactFidelity => _exact.Get(Work.Silent).Fidelity;

    /// <summary>Its true chance of announcing an outcome, on a random input. Null where that is out of reach.</summary>
    public double? ExactSuccessProbability =>
        Counted() is null ? Simulator.Arrival : _exact.Get(Work.Silent).SuccessProbability;

    internal override Pvm SimulatedTarget { get; }

    /// <summary>Given effects have one more than the outcomes if they lose shots.</summary>
    internal override bool LosesShots =>
        SimulatedTarget.Announced is not null
        || Model.Loss?.Any(chance => chance > 0) == true
        || Model.Povm?.Effects.Count > Math.ScaleB(1, SimulatedTarget.OutcomeBits);

    /// <summary>The noise, with any calibration looked up.</summary>
    internal Noise Model { get; }

    /// <summary>For product states, and for the states of its own target.</summary>
    internal Simulator Simulator { get; }

    /// <inheritdoc/>
    public override string ToString() => $"simulated {Target} (noise: {Noise})";

    internal override void CheckFits(Pvm target)
    {
        base.CheckFits(target);
        if (target.OutcomeBits != SimulatedTarget.OutcomeBits)
        {
            throw new QFidelityException(
                ErrorId.QubitMismatch,
                Invariant(
                    $"The target {target.Name} has {target.OutcomeBits} outcome bits and the device, which "
                        + $"simulates {Target}, gives {SimulatedTarget.OutcomeBits}. "
                        + $"Give a device with the target's outcomes."
                )
            );
        }

        if (target.KeepsState && target.OutputQubits != SimulatedTarget.OutputQubits)
        {
            throw new QFidelityException(
                ErrorId.QubitMismatch,
                Invariant(
                    $"The target {target.Name} keeps its state on {target.OutputQubits} qubits and the device, "
                        + $"which simulates {Target}, leaves {SimulatedTarget.OutputQubits}. "
                        + $"Make the device from a target with -KeepsState and the same outputs."
                )
            );
        }
    }

    internal override void Run(IReadOnlyList<Setting> settings, long seed, AnswerHandler answered, Work work)
    {
        Pvm? naming = settings.FirstOrDefault(setting => setting.Key.Preparation.IsOwnState)?.Target;
        Simulator forStates =
            naming is null || naming == SimulatedTarget
                ? Simulator
                : _forOtherStates.GetValue(naming, states => new Simulator(SimulatedTarget, Model, states, work));
        var round = new RoundSimulator(
            setting => setting.Key.Preparation.IsOwnState ? forStates : Simulator,
            seed,
            work
        );
        round.Run(settings, answered);
    }

    private ExactFigures FindExactFigures(Work work)
    {
        Noise alone = Model.OfDeviceAlone;
        Simulator simulator = alone == Model ? Simulator : new Simulator(SimulatedTarget, alone, SimulatedTarget, work);
        return ExactFigures.Of(simulator, Counted(), work);
    }

    /// <summary>The outcomes that are announcements. Null where every shot that arrives gives one.</summary>
    private IReadOnlyCollection<Outcome>? Counted()
    {
        int bits = SimulatedTarget.OutcomeBits;
        if (SimulatedTarget.Announced is { } announced)
            return announced;
        bool canLose = Model.Povm is { } povm && povm.Effects.Count > 1 << bits;
        return canLose ? [.. Enumerable.Range(0, 1 << bits).Select(number => Outcome.FromNumber(number, bits))] : null;
    }
}

using System.Runtime.CompilerServices;

namespace QFidelity.Devices;

/// <summary>A device that performs a target with known noise. Immutable, and safe to share between threads.</summary>
public sealed class SimulatedDevice : Device
{
    private readonly Simulator _simulator;
    private readonly ConditionalWeakTable<Pvm, Simulator> _forOtherStates = [];
    private readonly Once<StrongBox<double?>> _exactFidelity;

    internal SimulatedDevice(Pvm target, Noise noise, Work work)
        : base(target.Qubits)
    {
        (SimulatedTarget, Model) = (target, noise.For(target, work));
        _simulator = new Simulator(target, Model, target, work);
        _exactFidelity = new(later =>
            new(
                (
                    Model.PreparationError is null
                        ? _simulator
                        : new Simulator(target, Model with { PreparationError = null }, target, later)
                ).Fidelity(later)
            )
        );
    }

    /// <summary>The name of the target that it performs.</summary>
    public string Target => SimulatedTarget.Name;

    /// <summary>The noise parameters that are set, with their values.</summary>
    public string Noise => Model.ToString();

    /// <summary>
    /// Its true fidelity with its target, preparation error apart. Null where that is out of reach; never an
    /// approximation.
    /// </summary>
    public double? ExactFidelity => _exactFidelity.Get(Work.Silent).Value;

    internal override Pvm SimulatedTarget { get; }

    /// <summary>The noise, with any calibration looked up.</summary>
    internal Noise Model { get; }

    /// <inheritdoc/>
    public override string ToString() => $"simulated {Target} (noise: {Noise})";

    /// <summary>The exact chance of each outcome, by outcome number, for a small device.</summary>
    internal double[] Chances(Preparation preparation) => _simulator.Chances(preparation, Work.Silent);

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
    }

    internal override void Run(IReadOnlyList<Setting> settings, long seed, AnswerHandler answered, Work work)
    {
        Simulator forStates =
            settings.FirstOrDefault(setting => setting.Key.Preparation.IsOwnState)?.Target is { } asked
            && asked != SimulatedTarget
                ? _forOtherStates.GetValue(asked, states => new Simulator(SimulatedTarget, Model, states, work))
                : _simulator;
        RoundSimulator.Run(
            settings,
            setting => setting.Key.Preparation.IsOwnState ? forStates : _simulator,
            seed,
            answered,
            work
        );
    }
}

namespace QFidelity.Devices;

/// <summary>Takes a setting and its counts: each outcome once, with at least one shot.</summary>
internal delegate void AnswerHandler(Setting setting, IReadOnlyList<OutcomeCount> answer);

/// <summary>Something that turns settings into counts. A protocol sees nothing else of it.</summary>
public abstract class Device
{
    internal Device(int qubits) => Qubits = qubits;

    /// <summary>The qubits that it takes as input.</summary>
    public int Qubits { get; }

    /// <summary>Its name, which its estimates give as their Device. Null if it has none.</summary>
    public string? Label
    {
        get;
        internal init => field = string.IsNullOrWhiteSpace(value) ? null : value;
    }

    /// <summary>The target that a simulated device implements. Null for real hardware.</summary>
    internal virtual Pvm? SimulatedTarget => null;

    /// <summary>Whether it is known beforehand that some shots will be lost.</summary>
    internal virtual bool LosesShots => false;

    /// <summary>
    /// The order in which the hardware gives its bits. Answers are handed over with qubit 0 first, whatever this is.
    /// </summary>
    internal virtual BitOrder ReportedOrder => BitOrder.Qubit0First;

    /// <summary>
    /// Runs one round of settings. Each answer is handed over, in order and on the calling thread, as soon as it is
    /// known.
    /// </summary>
    /// <param name="settings">The round, all for one target.</param>
    /// <param name="seed">
    /// For a simulator. An answer depends on this and on its own setting, and on nothing else.
    /// </param>
    /// <param name="answered">Takes each answer.</param>
    /// <param name="work">Progress and cancellation.</param>
    internal abstract void Run(IReadOnlyList<Setting> settings, long seed, AnswerHandler answered, Work work);

    /// <summary>Refuses, before any shot, a target that it cannot be asked about.</summary>
    internal virtual void CheckFits(Pvm target)
    {
        if (target.Qubits != Qubits)
            throw new QFidelityException(
                ErrorId.QubitMismatch,
                Invariant(
                    $"The target {target.Name} has {target.Qubits} qubits and the device has {Qubits}. "
                        + $"Give a device of the target's size."
                )
            );
    }
}

namespace QFidelity.Protocols;

/// <summary>One thing to ask of a device: prepare this, measure, and repeat so many times.</summary>
public sealed class Setting
{
    internal Setting(Pvm target, int id, SettingKey key, long shots)
    {
        Target = target;
        Id = id;
        Key = key;
        Shots = shots;
    }

    /// <summary>Its place in the running order, from 1.</summary>
    public int Id { get; }

    /// <summary>An axis and a sign per qubit, such as X+Z-; or psi:01 for one of the target's own states.</summary>
    public string Preparation => Key.Preparation.ToString();

    /// <summary>How many times to run it.</summary>
    public long Shots { get; }

    /// <summary>Which of its plan's passes through the preparations it belongs to, from 1.</summary>
    public int Pass { get; private init; } = 1;

    /// <summary>
    /// For a target that keeps its state, the axis along which to read each output qubit afterwards, such as XZ.
    /// Otherwise null.
    /// </summary>
    public string? Readout => Key.Readout?.ToString();

    internal SettingKey Key { get; }

    /// <summary>The plan that it belongs to, which sets this once; null in a live run.</summary>
    internal FidelityPlan? Plan { get; set; }

    /// <summary>The name of its circuit, if it belongs to a plan.</summary>
    internal string? Name => Plan is null ? null : $"{Plan.Name}-{CircuitName.OfSetting(Id, Plan.SettingCount)}";

    /// <summary>The target that is being estimated.</summary>
    internal Pvm Target { get; }

    /// <summary>The preparation, a barrier, the target's circuit and its readout, as OpenQASM 3.</summary>
    public string ToQasm() => ToQasm(3);

    /// <summary>The preparation, a barrier, the target's circuit and its readout.</summary>
    /// <param name="version">The OpenQASM version, 2 or 3.</param>
    public string ToQasm(int version) => Name is { } name ? QasmWriter.Named(Qasm(version), name) : Qasm(version);

    private string Qasm(int version)
    {
        if (version is not (2 or 3))
            throw new QFidelityException(
                ErrorId.InvalidArgument,
                Invariant($"There is no OpenQASM {version}. Ask for version 2 or 3.")
            );
        if (WhyNoCircuit(Work.Silent) is string reason)
            throw new QFidelityException(
                ErrorId.InvalidTarget,
                reason + " Prepare the setting from its Preparation instead."
            );

        Wiring wiring = Target.Wiring(Work.Silent)!;
        return QasmWriter.Write(
            wiring.Circuit,
            version,
            [.. SettingCircuit.Preparing(Key.Preparation, Target)],
            SettingCircuit.Reading(Key.Readout, wiring)
        );
    }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"setting {Id} ({Excerpt.Of(Key.ToString())})");

    /// <summary>Settings in this order, with consecutive ids.</summary>
    internal static Setting[] Numbered(Pvm target, IEnumerable<Allotment> order, int firstId) =>
        [
            .. order.Select(
                (allotment, at) =>
                    new Setting(target, firstId + at, allotment.Key, allotment.Shots) { Pass = allotment.Pass }
            ),
        ];

    /// <summary>A sentence on why this setting has no circuit, or null if it has one.</summary>
    internal string? WhyNoCircuit(Work work)
    {
        try
        {
            if (Target.Wiring(work) is not { } wiring)
                return $"{Target.Name} was given as vectors, so it has no circuit.";
            if (Key.Preparation.IsOwnState && Target.IsDynamic)
                return $"{Target.Name} measures in mid-circuit, so no circuit for its own states is known.";
            if (Key.Preparation.IsOwnState && wiring.Circuit.Qubits > Target.Qubits)
                return $"{Target.Name} uses ancillas, so no circuit for its own states is known.";
            return null;
        }
        catch (QFidelityException failure) when (failure.Id == ErrorId.LimitExceeded)
        {
            return Invariant(
                $"A circuit for {Target.Name} would take more than {Limits.Gates:N0} gates or {Limits.Qubits:N0} "
                    + $"qubits, so it has none."
            );
        }
    }
}

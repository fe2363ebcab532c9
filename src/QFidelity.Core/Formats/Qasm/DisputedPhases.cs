namespace QFidelity.Formats.Qasm;

/// <summary>
/// Tracks the gates whose global phase differs between tools. A control or a fractional power would make that phase
/// part of the measurement, and the file does not say which is meant.
/// </summary>
/// <remarks>
/// Qiskit's and Braket's U(θ, φ, λ), u3 and u2 have cos(θ/2) at the top left. The OpenQASM 3 specification's U is
/// exp(iθ/2) times that, and its u3 and u2 are exp(−i(φ + λ)/2) times that.
/// </remarks>
/// <param name="warn">Takes the warning that Qiskit's convention was assumed.</param>
internal sealed class DisputedPhases(Action<string> warn)
{
    private readonly Dictionary<Gate, Dispute> _disputes = [];
    private bool _hasWarned;

    /// <summary>Notes a library gate that the file called by this name.</summary>
    public Gate NoteLibraryGate(string name, Gate gate)
    {
        double difference = name switch
        {
            "U" => gate.Parameters[0] / 2,
            "u2" or "u3" => (gate.Parameters[^2] + gate.Parameters[^1]) / 2,
            _ => 0,
        };
        if (Math.Abs(Math.IEEERemainder(difference, Math.Tau)) > GateMatrix.Tolerance)
            _disputes[gate] = new Dispute(name, SetsPhase: false);
        return gate;
    }

    /// <summary>Notes a gate that is made of others.</summary>
    public Gate Inherit(Gate gate, IReadOnlyList<Gate> parts)
    {
        Dispute[] disputes = [.. parts.Select(_disputes.GetValueOrDefault).OfType<Dispute>()];
        if (disputes.Length == 0)
            return gate;

        bool setsPhase = disputes.Any(dispute => dispute.SetsPhase) || parts.Any(part => part.Name == "gphase");
        _disputes[gate] = disputes[0] with { SetsPhase = setsPhase };
        return gate;
    }

    /// <summary>
    /// Called for a gate whose phase is about to matter. Qiskit's convention is taken, with a warning. But a definition
    /// that corrects the phase of such a gate was probably written for the specification's, so it is refused.
    /// </summary>
    public void RequireAgreed(Gate gate, string modifier)
    {
        if (!_disputes.TryGetValue(gate, out Dispute? dispute))
            return;

        string factor = dispute.Culprit == "U" ? "gphase(θ/2)" : "gphase(-(φ+λ)/2)";
        string problem =
            $"{Excerpt.Of(modifier)} makes the global phase of {Excerpt.Of(dispute.Culprit)} count, and "
            + $"conventions differ on it.";
        string advice =
            $"Write u(θ, φ, λ) in its place for the gate of Qiskit and Braket, and add {factor} for that of the "
            + $"OpenQASM 3 specification.";
        if (dispute.SetsPhase)
            throw QasmError.Invalid($"{problem} {advice}");

        if (!_hasWarned)
            warn($"{problem} Qiskit's is taken. {advice}");
        _hasWarned = true;
    }

    /// <summary>The name of the disputed gate, and whether a definition round it calls gphase.</summary>
    private sealed record Dispute(string Culprit, bool SetsPhase);
}

namespace QFidelity.Formats.Qasm;

/// <summary>
/// Tracks the gates whose global phase differs between tools. A control or a fractional power would make that phase
/// part of the measurement, and the file does not say which is meant.
/// </summary>
/// <remarks>
/// Qiskit's and Braket's U(θ, φ, λ), u3 and u2 have cos(θ/2) at the top left. The OpenQASM 3 specification's U is
/// exp(iθ/2) times that, and its u3 and u2 are exp(−i(φ + λ)/2) times that.
/// </remarks>
internal sealed class DisputedPhases
{
    private readonly Dictionary<Gate, string> _culprits = [];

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
            _culprits[gate] = name;
        return gate;
    }

    /// <summary>Notes a gate that is made of others.</summary>
    public Gate Inherit(Gate gate, IEnumerable<Gate> parts)
    {
        if (parts.FirstOrDefault(_culprits.ContainsKey) is Gate disputed)
            _culprits[gate] = _culprits[disputed];
        return gate;
    }

    /// <summary>Refuses a gate whose phase is about to matter, if tools differ on it.</summary>
    public void RequireAgreed(Gate gate, string modifier)
    {
        if (!_culprits.TryGetValue(gate, out string? culprit))
            return;

        string factor = culprit == "U" ? "gphase(θ/2)" : "gphase(-(φ+λ)/2)";
        throw QasmError.Invalid(
            $"{Excerpt.Of(modifier)} makes the global phase of {Excerpt.Of(culprit)} count, and conventions differ "
                + $"on it. Write u(θ, φ, λ) in its place for the gate of Qiskit and Braket, and add {factor} for "
                + $"that of the OpenQASM 3 specification."
        );
    }
}

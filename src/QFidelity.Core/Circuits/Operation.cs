namespace QFidelity.Circuits;

/// <summary>A gate on particular qubits.</summary>
/// <param name="Gate">The gate.</param>
/// <param name="Qubits">One distinct qubit for each of the gate's, in the gate's order.</param>
/// <param name="Line">The line of the file that it came from, or 0.</param>
internal readonly record struct Operation(Gate Gate, int[] Qubits, int Line = 0)
{
    /// <summary>
    /// What a whole power or a gate with a body comes to, one level down, and whether each part runs inverted.
    /// </summary>
    /// <param name="inverted">Whether this operation itself runs inverted, which reverses the order.</param>
    public IEnumerable<(Operation Part, bool Inverted)> Parts(bool inverted)
    {
        if (Gate.Kind == GateKind.Power)
            return Enumerable.Repeat(
                (this with { Gate = Gate.Inner! }, inverted != Gate.Exponent < 0),
                (int)Math.Abs(Gate.Exponent)
            );

        var (qubits, line) = (Qubits, Line);
        return (inverted ? Gate.Body!.Reverse() : Gate.Body!).Select(part =>
            (new Operation(part.Gate, Array.ConvertAll(part.Qubits, qubit => qubits[qubit]), line), inverted)
        );
    }
}

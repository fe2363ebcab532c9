namespace QFidelity.Circuits;

/// <summary>A gate on particular qubits.</summary>
/// <param name="Gate">The gate.</param>
/// <param name="Qubits">One distinct qubit for each of the gate's, in the gate's order.</param>
/// <param name="Line">The line of the file that it came from, or 0.</param>
internal readonly record struct Operation(Gate Gate, int[] Qubits, int Line = 0)
{
    /// <summary>
    /// Whether a device runs it as one gate. Exporters define a device's native gates, such as ecr, by others; those
    /// still count as one.
    /// </summary>
    public bool IsStep =>
        Gate.Qubits > 0
        && Gate.Kind switch
        {
            GateKind.Defined => Gates.Find(Gate.Name)?.Qubits == Gate.Qubits,
            GateKind.Power => !double.IsInteger(Gate.Exponent),
            _ => true,
        };

    /// <param name="qubit">Each qubit's new number.</param>
    public Operation Renumbered(Func<int, int> qubit) => this with { Qubits = [.. Qubits.Select(qubit)] };

    /// <summary>The gates that a device runs for it. A global phase has none.</summary>
    public List<Operation> Steps()
    {
        List<Operation> steps = [];
        AddSteps(steps, inverted: false);
        return steps;
    }

    /// <summary>What a whole power or a gate with a body comes to, one level down.</summary>
    /// <param name="inverted">Whether this operation itself runs inverted, which reverses the order.</param>
    public IEnumerable<OperationPart> Parts(bool inverted)
    {
        if (Gate.Kind == GateKind.Power)
        {
            var factor = new OperationPart(this with { Gate = Gate.Inner! }, inverted != (Gate.Exponent < 0));
            return Enumerable.Repeat(factor, (int)Math.Abs(Gate.Exponent));
        }

        int[] qubits = Qubits;
        int line = Line;
        IEnumerable<Operation> body = inverted ? Gate.Body!.Reverse() : Gate.Body!;
        return body.Select(part => new OperationPart(part.Renumbered(at => qubits[at]) with { Line = line }, inverted));
    }

    private void AddSteps(List<Operation> steps, bool inverted)
    {
        if (IsStep)
        {
            steps.Add(inverted ? this with { Gate = Gate.Inverse } : this);
        }
        else if (Gate.Qubits > 0)
        {
            foreach (OperationPart part in Parts(inverted))
                part.Part.AddSteps(steps, part.Inverted);
        }
    }
}

/// <summary>A piece of a larger operation, and whether it runs inverted.</summary>
internal readonly record struct OperationPart(Operation Part, bool Inverted);

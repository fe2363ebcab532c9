namespace QFidelity.Formats.Qasm;

/// <summary>
/// The gates that a file can call: its own definitions, behind them a vendor's, and behind those the library.
/// </summary>
/// <param name="global">The file's scope.</param>
/// <param name="warn">Takes a warning.</param>
internal sealed class GateTable(Scope global, Action<string> warn)
{
    private readonly Dictionary<string, Callable> _byName = [];
    private readonly DisputedPhases _phases = new(warn);

    public VendorGates Vendors { get; } = new();

    /// <summary>The values of a call's angles.</summary>
    public static double[] Angles(Callable callee, Statement.Call call, Scope scope)
    {
        double[] angles = new double[call.Angles.Length];
        for (int i = 0; i < angles.Length; i++)
        {
            // Qiskit passes a state's amplitudes to the gate that prepares it, whose body has no use for them.
            Value value = scope.Evaluate(call.Angles[i]);
            bool isUnused = value.IsComplex && callee.Definition?.UsesParameter(i) == false;
            angles[i] = isUnused ? 0 : value.Finite;
        }

        return angles;
    }

    public static void CheckQubits(string name, int qubits, Statement.Call call)
    {
        if (qubits != call.Operands.Length)
            throw QasmError.Invalid(
                Invariant($"{Excerpt.Of(name)} acts on {qubits} qubit(s), and is given {call.Operands.Length}.")
            );
    }

    /// <summary>What a call's name stands for.</summary>
    public Callable Find(Statement.Call call)
    {
        if (!_byName.TryGetValue(call.Name, out Callable? callee))
            _byName[call.Name] = callee = Vendors.Find(call.Name) ?? FromLibrary(call.Name);

        if (callee.Parameters != call.Angles.Length)
            throw QasmError.Invalid(
                Invariant(
                    $"{Excerpt.Of(call.Name)} takes {callee.Parameters} angle(s), and is given {call.Angles.Length}."
                )
            );
        if (callee.Definition is { Resets: true } && call.Modifiers.Length > 0)
            throw QasmError.Invalid($"{Excerpt.Of(call.Name)} holds a reset, so it can have no modifier.");
        return callee;
    }

    /// <summary>The gate that a call applies, with its modifiers.</summary>
    public Gate Resolve(Callable callee, Statement.Call call, Scope scope)
    {
        Circuit.CheckSize(qubits: 0, callee.Size);
        Gate gate = callee.With(Angles(callee, call, scope));
        for (int i = call.Modifiers.Length - 1; i >= 0; i--)
            gate = Modify(gate, call.Modifiers[i], scope);
        CheckQubits(gate.Name, gate.Qubits, call);
        return gate;
    }

    /// <summary>Checks one statement of a gate's body, and adds it.</summary>
    public void AddToBody(Definition definition, Statement statement)
    {
        global.Context.Budget.Spend(1);
        switch (statement)
        {
            case Statement.Call call when call.Name == definition.Name:
                throw QasmError.Invalid(
                    $"The gate {Excerpt.Of(call.Name)} is defined in terms of itself. Define it by other gates."
                );
            case Statement.Call call when !Vendors.IsDelay(call.Name):
                Callable callee = Find(call);
                int[] qubits = Selection.Distinct(Array.ConvertAll(call.Operands, definition.Position));
                definition.Calls.Add(new BodyCall(callee, call, qubits));
                definition.Resets |= callee.Definition is { Resets: true };
                break;
            case Statement.Call delay:
                CheckOwn(delay.Operands);
                break;
            case Statement.Idle idle:
                CheckOwn(idle.Operands);
                break;
            case Statement.Reset reset:
                CheckOwn(reset.Operands);
                definition.Resets = true;
                break;
            default:
                throw QasmError.Unsupported(
                    $"A loop, a declaration, a measurement or any other block in the definition of "
                        + $"{Excerpt.Of(definition.Name)}",
                    "It may hold only gates and resets; a subroutine (def) may hold the rest."
                );
        }

        void CheckOwn(Operand[] operands) => Array.ForEach(operands, operand => definition.Position(operand));
    }

    /// <summary>Exporters repeat a definition for each use, so a repeat with the same wording is accepted.</summary>
    public void Define(Definition definition)
    {
        if (_byName.GetValueOrDefault(definition.Name)?.Definition is Definition earlier)
        {
            if (earlier.Wording != definition.Wording)
                throw QasmError.Invalid(
                    $"The gate {Excerpt.Of(definition.Name)} is defined twice, differently. Rename one of the two."
                );
            return;
        }

        int depth = 1 + definition.Calls.Select(part => part.Callee.Depth).DefaultIfEmpty().Max();
        QasmBudget.CheckDepth(depth, "The levels of gate definitions");
        _byName[definition.Name] = new Callable(definition.Heading.Parameters.Length, angles =>
            Instantiate(definition, angles)
        )
        {
            Definition = definition,
            Size = Math.Max(1, definition.Calls.Sum(part => part.Callee.Size)),
            Depth = depth,
        };
    }

    private Callable FromLibrary(string name)
    {
        if (Gates.Find(name) is GateFamily family)
            return new Callable(family.Parameters, angles => _phases.NoteLibraryGate(name, family.Create(angles)));

        string lowerCase = name.ToLowerInvariant();
        string advice = Gates.Find(lowerCase) is null
            ? "Define it with 'gate' before it is used, or compile the circuit to standard gates."
            : $"Names are case-sensitive: write {Excerpt.Of(lowerCase)}.";
        throw QasmError.Invalid($"Unknown gate {Excerpt.Of(name)}. {advice}");
    }

    private Gate Modify(Gate gate, Modifier modifier, Scope scope)
    {
        switch (modifier)
        {
            case ("inv", null):
                return _phases.Inherit(gate.Power(-1), [gate]);
            case ("pow", Expression argument):
                double exponent = scope.Finite(argument);
                if (!double.IsInteger(exponent))
                    _phases.RequireAgreed(gate, "pow");
                return _phases.Inherit(gate.Power(exponent), [gate]);
            case ("ctrl" or "negctrl", var count):
                _phases.RequireAgreed(gate, modifier.Name);
                for (double left = count is null ? 1 : scope.Positive(count); left > 0; left--)
                    gate = gate.Controlled(onOne: modifier.Name == "ctrl");
                return gate;
            default:
                throw QasmError.Invalid("Write these modifiers as inv @ and pow(k) @.");
        }
    }

    private Gate Instantiate(Definition definition, double[] angles)
    {
        Scope scope = global.ForGate(definition.Heading.Parameters, angles.Select(angle => new Value(angle)));
        List<Operation> body = [];
        foreach (BodyCall part in definition.Calls)
        {
            global.Context.Budget.Spend(part.Call.Cost);
            body.Add(new Operation(Resolve(part.Callee, part.Call, scope), part.Qubits));
        }

        Gate gate = Gate.Defined(definition.Name, angles, definition.Heading.Qubits.Length, body);
        return _phases.Inherit(gate, body.ConvertAll(operation => operation.Gate));
    }
}

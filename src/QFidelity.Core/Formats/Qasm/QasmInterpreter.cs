using static QFidelity.Formats.Qasm.Statement;

namespace QFidelity.Formats.Qasm;

/// <summary>
/// Runs a file's statements and collects the circuit that they make. All that is known beforehand is worked out here:
/// loops are unrolled and subroutines are written in place. Only tests of measured bits remain, as conditions on gates.
/// </summary>
internal sealed partial class QasmInterpreter
{
    private readonly QasmContext _context;
    private readonly Scope _global;
    private readonly GateTable _gates;
    private readonly CircuitDraft _draft = new();

    /// <summary>When the statement in hand runs, by the ifs around it.</summary>
    private Condition _condition = Condition.Always;

    public QasmInterpreter(Action<string> warn, CancellationToken cancellation)
    {
        _context = new QasmContext(cancellation) { RunEffect = RunEffect };
        _global = new Scope(_context);
        _gates = new GateTable(_global, warn);
    }

    /// <summary>The line of the statement in hand.</summary>
    public int Line { get; private set; }

    public void Run(Statement statement) => Run(statement, _global);

    /// <param name="text">The file, for what its comments say of its bits.</param>
    public DynamicCircuit Build(string text)
    {
        Registers registers = _context.Registers;
        IReadOnlyCollection<KeptResult> kept = _context.Bits.Kept;
        DeclaredBit[] outcomeBits =
        [
            .. kept.Select(result => result.Position).Order().Select(at => registers.Bits[at]),
        ];
        return _draft.Build(kept, registers.Bits.Count, registers.IsPhysical, OutcomeBitNames.Of(outcomeBits, text));
    }

    private void Run(Statement statement, Scope scope)
    {
        Line = statement.Line;
        switch (statement)
        {
            case Call call:
                RunCall(call, scope);
                break;
            case Assignment assignment:
                RequireUnconditional(assignment.Value is Expression.Measurement ? "A measurement" : "An assignment");
                Assign(assignment.Target, assignment.Value, scope);
                break;
            case Measure measure:
                MeasureQubits(measure.Qubits, scope);
                break;
            case Reset reset:
                ResetQubits(reset, scope);
                break;
            case Idle idle:
                Array.ForEach(idle.Operands, operand => scope.Qubits(operand));
                break;
            case Declaration declaration:
                Declare(declaration, scope);
                break;
            case Alias alias:
                Declare(alias, scope);
                break;
            case Compound block:
                RunNested(block.Body, scope.ForBlock());
                break;
            case Choice choice:
                RunChoice(choice, scope);
                break;
            case Loop loop:
                RunLoop(loop, scope);
                break;
            case Return:
                throw QasmError.Unsupported("'return' anywhere but as the last statement of a subroutine");
            case var _ when !scope.IsGlobal:
                throw QasmError.Invalid(
                    "This statement must stand outside any block. Check that the block before it ends with '}'."
                );
            default:
                RunGlobal(statement);
                break;
        }
    }

    private void RunGlobal(Statement statement)
    {
        switch (statement)
        {
            case Header { Version: >= 2 and < 4 } header:
                _context.IsVersion3 = header.Version >= 3;
                break;
            case Header header:
                throw QasmError.Unsupported(
                    Invariant($"OpenQASM {header.Version}"),
                    "Export the circuit as version 2 or 3."
                );
            case Include include:
                IncludeLibrary(include.File);
                break;
            case Opaque opaque:
                _gates.Vendors.DeclareOpaque(opaque.Heading);
                break;
            case GateDefinition gate:
                Define(gate);
                break;
            case Subroutine subroutine when !_subroutines.TryAdd(subroutine.Name, subroutine):
                throw QasmError.DeclaredTwice(subroutine.Name);
        }
    }

    private void IncludeLibrary(string file)
    {
        string name = file[(file.LastIndexOfAny(['/', '\\']) + 1)..];
        if (name is not ("qelib1.inc" or "stdgates.inc") && !_gates.Vendors.Include(name))
            throw QasmError.Invalid(
                $"{Excerpt.Of(file)} cannot be included: only qelib1.inc, stdgates.inc and hqslib1.inc are known. "
                    + $"Paste its gate definitions into this file."
            );
        _context.IsVersion3 |= name == "stdgates.inc";
    }

    private void Define(GateDefinition source)
    {
        var definition = new Definition(source);
        foreach (Statement statement in source.Body)
        {
            Line = statement.Line;
            _gates.AddToBody(definition, statement);
        }

        Line = source.Line;
        _gates.Define(definition);
    }

    private void Declare(Declaration declaration, Scope scope)
    {
        if (declaration.Type is "qubit" or "bit")
        {
            _context.Registers.Declare(declaration, scope);
            if (declaration.Initial is not null)
                Assign(new Operand(declaration.Name), declaration.Initial, scope);
            return;
        }

        var variable = new Variable(declaration.Name, ClassicalType.Of(declaration.Type, declaration.Size, scope));
        if (declaration.Initial is not null)
            Assign(variable, declaration.Initial, scope);
        variable.IsFixed = declaration.IsConstant;
        scope.Add(declaration.Name, variable);
    }

    private void Declare(Alias alias, Scope scope)
    {
        Selection first = scope.Select(alias.Parts[0]);
        List<int> positions = [];
        foreach (Operand part in alias.Parts)
        {
            Selection selection = scope.Select(part).Expect(first.IsQuantum, part.Name);
            _context.Budget.Spend(selection.Count);
            positions.AddRange(selection.All);
        }

        bool isSingle = first.IsSingle && alias.Parts.Length == 1;
        scope.Add(alias.Name, new Selection(first.IsQuantum, positions.Count, i => positions[i], isSingle));
    }

    private static void Assign(Variable variable, Expression value, Scope scope)
    {
        if (!variable.Type.IsTime)
            variable.Assign(scope.Evaluate(value));
    }

    private void Assign(Operand target, Expression value, Scope scope)
    {
        if (scope.FindVariable(target.Name) is Variable variable)
        {
            Assign(target.Subscript is null ? variable : throw Scope.BitsOfNumber(target), value, scope);
            return;
        }

        Selection bits = scope.Bits(target);
        Value result = scope.Evaluate(value);
        if (value is Expression.Measurement && result.Bits!.Length != bits.Count)
            throw QasmError.Invalid(
                Invariant(
                    $"{result.Bits.Length} qubit(s) are measured into {bits.Count} bit(s). Give one bit for each qubit."
                )
            );
        Write(bits, result);
    }

    private void Write(Selection bits, Value value)
    {
        Condition[] contents = value.AsBits(bits.Count);
        for (int i = 0; i < bits.Count; i++)
        {
            _context.Budget.SpendOnBits(contents[i].Size);
            _context.Bits.Write(bits.At(i), contents[i], _draft);
        }
    }

    private void RunCall(Call call, Scope scope)
    {
        if (call is { Modifiers: [], Operands: [] } && _subroutines.TryGetValue(call.Name, out Subroutine? subroutine))
        {
            CallSubroutine(subroutine, call.Angles, scope);
            return;
        }

        if (_gates.Vendors.IsDelay(call.Name))
        {
            Array.ForEach(call.Operands, operand => scope.Qubits(operand));
            return;
        }

        Callable callee = _gates.Find(call);
        if (callee.Definition is { Resets: true })
        {
            RunInPlace(callee, call, scope);
            return;
        }

        Gate gate = _gates.Resolve(callee, call, scope);
        Condition? condition = _condition.IsAlways ? null : _condition;
        foreach (int[] qubits in Selection.Broadcast(Array.ConvertAll(call.Operands, scope.Qubits)))
        {
            // Whatever uses the circuit goes through each gate's condition again.
            _context.Budget.SpendOnBits(condition?.Size ?? 0);
            _draft.Apply(new Instruction.Apply(gate, qubits, condition) { Line = Line });
        }
    }

    /// <returns>The results, as bits.</returns>
    private Value MeasureQubits(Operand operand, Scope scope)
    {
        RequireUnconditional("A measurement");
        return Value.Of([
            .. scope.Qubits(operand).All.Select(qubit => Condition.BitIs(_draft.Measure(qubit, Line), true)),
        ]);
    }

    private void ResetQubits(Reset reset, Scope scope)
    {
        RequireUnconditional("A reset");
        foreach (Selection qubits in reset.Operands.Select(scope.Qubits))
        {
            _context.Budget.Spend(qubits.Count);
            foreach (int qubit in qubits.All)
                _draft.Reset(qubit, Line);
        }
    }

    private void RequireUnconditional(string action)
    {
        if (!_condition.IsAlways)
            throw QasmError.Unsupported(
                $"{action} inside an if on measured bits",
                "Only gates may depend on a result."
            );
    }
}

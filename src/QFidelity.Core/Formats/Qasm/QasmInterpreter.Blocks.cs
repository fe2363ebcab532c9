using static QFidelity.Formats.Qasm.Statement;

namespace QFidelity.Formats.Qasm;

// The statements that run others: if, switch, for, and calls of subroutines.
internal sealed partial class QasmInterpreter
{
    /// <summary>Real conditions are far flatter, and this many levels still fit in a stored file.</summary>
    private const int ConditionDepth = 20;

    private readonly Dictionary<string, Subroutine> _subroutines = [];
    private int _depth;

    private static int Depth(Condition condition) =>
        condition switch
        {
            Condition.All all => 1 + all.Parts.Max(Depth),
            Condition.Any any => 1 + any.Parts.Max(Depth),
            _ => 0,
        };

    private static IEnumerable<Value> LoopValues(Subscript values, Scope scope)
    {
        if (values is Subscript.Set set)
            return Array.ConvertAll(set.Values, scope.Evaluate);
        if (values is not Subscript.Slice { First: Expression start, Last: Expression end } range)
            throw QasmError.Invalid("A for loop needs [first:last], [first:step:last], or values in braces.");

        double first = scope.Whole(start);
        double step = range.Step is null ? 1 : scope.Whole(range.Step);
        if (step == 0)
            throw QasmError.Invalid("The step of a for loop cannot be 0.");

        double passes = Math.Max(0, 1 + Math.Floor((scope.Whole(end) - first) / step));
        Limits.Check(passes, Limits.Gates, "The passes of a for loop", "Use a shorter circuit.");
        return Enumerable.Range(0, (int)passes).Select(pass => new Value(first + pass * step, IsInteger: true));
    }

    private void RunNested(IEnumerable<Statement> body, Scope scope)
    {
        QasmBudget.CheckDepth(++_depth, "The levels of blocks and calls");
        QasmBudget.CheckStack();
        int line = Line;
        foreach (Statement statement in body)
        {
            _context.Budget.Spend(statement.Cost);
            Run(statement, scope);
        }

        Line = line;
        _depth--;
    }

    private void RunBody(Statement body, Scope scope) => RunNested(body is Compound block ? block.Body : [body], scope);

    private void RunChoice(Choice choice, Scope scope)
    {
        Value? subject = choice.Subject is null ? null : scope.Evaluate(choice.Subject);
        Condition around = _condition;
        foreach (ChoiceBranch branch in choice.Branches)
        {
            // Here _condition says that no earlier branch was taken.
            Condition noneYet = _condition;
            Condition passes =
                branch.Tests.Length == 0 ? Condition.Always : Condition.AnyOf(branch.Tests.Select(Passes));
            Restrict(noneYet, passes);
            if (!_condition.IsNever)
                RunBody(branch.Body, scope.ForBlock());

            Restrict(noneYet, passes.Negated());
            if (_condition.IsNever)
                break;
        }

        _condition = around;

        Condition Passes(Expression test)
        {
            _context.Budget.Spend(1);
            Value value = scope.Evaluate(test);
            return (subject is Value compared ? QasmOperators.Apply("==", compared, value, _context) : value).Truth;
        }
    }

    private void Restrict(Condition around, Condition test)
    {
        _condition = Condition.AllOf([around, test]);
        _context.Budget.SpendOnBits(_condition.Size);
        if (Depth(_condition) > ConditionDepth)
            throw QasmError.Unsupported(
                Invariant($"A condition with more than {ConditionDepth} levels of && and ||"),
                "Simplify it."
            );
    }

    private void RunLoop(Loop loop, Scope scope)
    {
        foreach (Value value in LoopValues(loop.Heading.Values, scope))
        {
            _context.Budget.Spend(1);
            Scope pass = scope.ForBlock();
            Bind(loop.Heading.Variable, value, pass);
            RunBody(loop.Body, pass);
        }
    }

    /// <summary>Declares the variable of a loop or a classical parameter of a subroutine, with its value.</summary>
    private void Bind(Declaration declaration, Value value, Scope scope) =>
        Declare(declaration with { Initial = new Expression.Literal(value) }, scope);

    /// <inheritdoc cref="QasmContext.RunEffect"/>
    private Value? RunEffect(Expression expression, Scope scope)
    {
        if (expression is Expression.Measurement measurement)
            return MeasureQubits(measurement.Qubits, scope);
        if (expression is not Expression.Call call || !_subroutines.TryGetValue(call.Name, out Subroutine? subroutine))
            return null;
        return CallSubroutine(subroutine, call.Arguments, scope)
            ?? throw QasmError.Invalid(
                $"The subroutine {Excerpt.Of(call.Name)} returns no value, and one is needed here."
            );
    }

    /// <returns>What it returns, if anything.</returns>
    private Value? CallSubroutine(Subroutine subroutine, Expression[] arguments, Scope caller)
    {
        if (arguments.Length != subroutine.Parameters.Length)
            throw QasmError.Invalid(
                Invariant(
                    $"The subroutine {Excerpt.Of(subroutine.Name)} takes {subroutine.Parameters.Length} "
                        + $"argument(s), and is given {arguments.Length}."
                )
            );

        _context.Effects++;
        Scope scope = caller.ForSubroutine();
        foreach (var (parameter, argument) in subroutine.Parameters.Zip(arguments))
        {
            if (parameter.Type == "qubit")
                BindQubits(parameter, argument, caller, scope);
            else if (new ClassicalType(parameter.Type).IsTime)
                Declare(parameter, scope);
            else
                Bind(parameter, caller.Evaluate(argument), scope);
        }

        if (subroutine.Body is not [.. var body, Return last])
        {
            RunNested(subroutine.Body, scope);
            return null;
        }

        RunNested(body, scope);
        _context.Budget.Spend(last.Cost);
        QasmBudget.CheckDepth(++_depth, "The levels of blocks and calls");
        Value? result = last.Value is null ? null : scope.Evaluate(last.Value);
        _depth--;
        return result;
    }

    private static void BindQubits(Declaration parameter, Expression argument, Scope caller, Scope scope)
    {
        Selection? qubits = argument is Expression.Reference reference ? caller.Qubits(reference.Operand) : null;
        double size = parameter.Size is null ? 1 : scope.Positive(parameter.Size);
        if (qubits is null || qubits.Count != size)
            throw QasmError.Invalid(Invariant($"The parameter {Excerpt.Of(parameter.Name)} needs {size} qubit(s)."));
        scope.Add(parameter.Name, qubits with { IsSingle = parameter.Size is null });
    }

    /// <summary>Runs the statements of a gate that holds a reset.</summary>
    private void RunInPlace(Callable callee, Call call, Scope caller)
    {
        Definition definition = callee.Definition!;
        GateHeading heading = definition.Heading;
        GateTable.CheckQubits(heading.Name, heading.Qubits.Length, call);
        double[] angles = GateTable.Angles(callee, call, caller);
        foreach (int[] qubits in Selection.Broadcast(Array.ConvertAll(call.Operands, caller.Qubits)))
        {
            _context.Budget.SpendOnBits(angles.Length + qubits.Length);
            Scope scope = caller.ForGate(heading.Parameters, angles.Select(angle => new Value(angle)));
            foreach (var (name, qubit) in heading.Qubits.Zip(qubits))
                scope.Add(name, Selection.One(isQuantum: true, qubit));
            RunNested(definition.Source.Body, scope);
        }
    }
}

namespace QFidelity.Formats.Qasm;

/// <summary>Works out the value of an expression.</summary>
internal static class ExpressionValues
{
    public static Value Evaluate(this Scope scope, Expression expression)
    {
        Value value = expression is Expression.Literal literal ? literal.Value : Compute(expression, scope);
        scope.Context.Budget.SpendOnBits(value.Bits?.Length ?? 1);
        return value;
    }

    public static double Finite(this Scope scope, Expression expression) => scope.Evaluate(expression).Finite;

    public static double Whole(this Scope scope, Expression expression) => scope.Evaluate(expression).Whole;

    public static double Positive(this Scope scope, Expression expression)
    {
        double value = scope.Whole(expression);
        return value > 0 ? value : throw QasmError.Invalid(Invariant($"A size must be at least 1, not {value}."));
    }

    private static Value Compute(Expression expression, Scope scope)
    {
        QasmBudget.CheckStack();
        return expression switch
        {
            Expression.Reference reference => scope.Read(reference.Operand),
            Expression.Operations operations => Operate(operations, scope),
            Expression.Duration => throw QasmError.Unsupported("A duration in place of a number", "Remove its unit."),
            _ when !scope.IsInsideGate && scope.Context.RunEffect(expression, scope) is Value result => result,
            _ => BuiltIn((Expression.Call)expression, scope),
        };
    }

    private static Value Operate(Expression.Operations run, Scope scope)
    {
        QasmContext context = scope.Context;
        Value[] values = Operands(run, scope);

        // In version 2, ^ is a power. Between bits it can only be exclusive or.
        bool caretIsPower = !context.IsVersion3 && Array.TrueForAll(values, value => value.Bits is null);

        // Powers bind from the right, and tighter than a sign: -a ** -b ** c is -(a ** -(b ** c)).
        Stack<Value> operands = [];
        Stack<string> operators = [];
        for (int i = values.Length - 1; i >= 0; i--)
        {
            Value value = values[i];
            string? next = run.Operators.ElementAtOrDefault(i);
            if (next == QasmOperators.Power || (next == "^" && caretIsPower))
                value = QasmOperators.Apply(QasmOperators.Power, value, operands.Pop(), context);
            else if (next is not null)
                operators.Push(next);

            string[] prefixes = run.Terms[i].Prefixes;
            for (int at = prefixes.Length - 1; at >= 0; at--)
                value = QasmOperators.Prefix(prefixes[at], value, context.Budget);
            operands.Push(value);
        }

        return FromTheLeft(lowestRank: 0);

        // Takes operands for as long as the operators between them bind at least this tightly.
        Value FromTheLeft(int lowestRank)
        {
            Value left = operands.Pop();
            while (operators.TryPeek(out string? symbol) && QasmOperators.Rank(symbol) >= lowestRank)
            {
                operators.Pop();
                left = QasmOperators.Apply(symbol, left, FromTheLeft(QasmOperators.Rank(symbol) + 1), context);
            }

            return left;
        }
    }

    private static Value[] Operands(Expression.Operations run, Scope scope)
    {
        int effectsBefore = scope.Context.Effects;
        Value[] values = Array.ConvertAll(run.Terms, term => scope.Evaluate(term.Operand));

        // All operands were evaluated, which is wrong for one that && or || would have skipped.
        if (scope.Context.Effects > effectsBefore && Array.Exists(run.Operators, symbol => symbol is "&&" or "||"))
            throw QasmError.Unsupported("Calling a subroutine beside && or ||", "Keep its result in a bit first.");
        return values;
    }

    private static Value BuiltIn(Expression.Call call, Scope scope)
    {
        if (call is { Name: "bool" or "bit" or "int" or "uint" or "float" or "angle", Arguments: [Expression operand] })
            return ClassicalType.Of(call.Name, call.Width, scope).Cast(scope.Evaluate(operand));

        if (call is { Name: "mod" or "pow", Arguments: [Expression first, Expression second] })
        {
            string symbol = call.Name == "mod" ? "%" : QasmOperators.Power;
            return QasmOperators.Apply(symbol, scope.Evaluate(first), scope.Evaluate(second), scope.Context);
        }

        if (RealFunction(call.Name) is not { } function || call.Arguments is not [Expression argument])
            throw QasmError.Unsupported(
                Invariant($"The function {Excerpt.Of(call.Name)} of {call.Arguments.Length} value(s)"),
                "Write its value as a number."
            );
        return new Value(function(scope.Evaluate(argument).Known));
    }

    private static Func<double, double>? RealFunction(string name) =>
        name switch
        {
            "sin" => Math.Sin,
            "cos" => Math.Cos,
            "tan" => Math.Tan,
            "asin" or "arcsin" => Math.Asin,
            "acos" or "arccos" => Math.Acos,
            "atan" or "arctan" => Math.Atan,
            "exp" => Math.Exp,
            "ln" or "log" => Math.Log,
            "sqrt" => Math.Sqrt,
            "floor" => Math.Floor,
            "ceiling" => Math.Ceiling,
            _ => null,
        };
}

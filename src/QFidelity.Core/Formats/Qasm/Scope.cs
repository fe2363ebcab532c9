namespace QFidelity.Formats.Qasm;

/// <summary>A value, and whether OpenQASM 3 types it as an integer.</summary>
internal readonly record struct Number(double Value, bool IsInteger = false);

/// <summary>Parsed arithmetic, to be evaluated once its names have values.</summary>
internal delegate Number Expression(Scope scope);

/// <summary>What names and operators mean where an expression is evaluated.</summary>
/// <param name="Constants">The file's constants so far.</param>
/// <param name="IsVersion3">Whether the file has shown itself to be OpenQASM 3.</param>
/// <param name="Parameter">The value of a parameter of the enclosing gate, or null for any other name.</param>
internal sealed record Scope(
    Dictionary<string, Number> Constants,
    bool IsVersion3 = false,
    Func<string, double?>? Parameter = null
)
{
    public Number this[string name] =>
        Parameter?.Invoke(name) is double angle ? new(angle)
        : Constants.TryGetValue(name, out Number constant) ? constant
        : name switch
        {
            "pi" or "π" => new(Math.PI),
            "tau" or "τ" => new(Math.Tau),
            "euler" or "ℇ" => new(Math.E),
            _ => throw QasmError.Invalid(
                $"{QasmError.Quote(name)} has no value. Give every parameter a number before exporting the circuit."
            ),
        };

    public static Number Call(string function, double x) =>
        new(
            function switch
            {
                "sin" => Math.Sin(x),
                "cos" => Math.Cos(x),
                "tan" => Math.Tan(x),
                "asin" or "arcsin" => Math.Asin(x),
                "acos" or "arccos" => Math.Acos(x),
                "atan" or "arctan" => Math.Atan(x),
                "exp" => Math.Exp(x),
                "ln" or "log" => Math.Log(x),
                "sqrt" => Math.Sqrt(x),
                "floor" => Math.Floor(x),
                "ceiling" => Math.Ceiling(x),
                _ => throw QasmError.Invalid(
                    $"The function {QasmError.Quote(function)} is not supported. Write its value as a number."
                ),
            }
        );

    public Number Apply(string symbol, Number left, Number right)
    {
        var (a, b, integers) = (left.Value, right.Value, left.IsInteger && right.IsInteger);
        double value = symbol switch
        {
            "+" => a + b,
            "-" => a - b,
            "*" => a * b,
            "/" when IsVersion3 && integers && b != 0 && a % b != 0 => throw QasmError.Invalid(
                Invariant(
                    $"{a}/{b} divides integers, which some OpenQASM 3 tools round down and others do not. "
                        + $"Write {a}.0/{b}, or the whole number meant."
                )
            ),
            "/" => a / b,
            "^" when IsVersion3 => throw QasmError.Invalid(
                "In OpenQASM 3, ^ is exclusive or, which is not supported. Write ** for a power."
            ),
            _ => Math.Pow(a, b),
        };
        return new(value, integers && double.IsInteger(value));
    }

    public void Declare(Statement.Constant constant)
    {
        bool isInteger = constant.Type is "int" or "uint";
        double value = isInteger ? Whole(constant.Value) : Finite(constant.Value);
        double width = constant.Width is null ? 64 : Positive(constant.Width);
        bool fits = constant.Type switch
        {
            "int" => Math.Abs(value + 0.5) < Math.Pow(2, width - 1),
            "uint" => value >= 0 && value < Math.Pow(2, width),
            "angle" => value is >= 0 and < Math.Tau && width >= 32,
            _ => width >= 32,
        };
        if (!fits)
            throw QasmError.Invalid(
                $"The type of {QasmError.Quote(constant.Name)} would wrap or round its value, and tools differ on "
                    + $"how. Declare it as a plain float or int."
            );
        if (!Constants.TryAdd(constant.Name, new(value, isInteger)))
            throw QasmError.Invalid($"{QasmError.Quote(constant.Name)} is declared twice. Rename one of the two.");
    }

    public double Finite(Expression expression) =>
        expression(this).Value is var value && double.IsFinite(value)
            ? value
            : throw QasmError.Invalid(
                "A value is not a finite number. Look for a division by zero, or a function outside its range."
            );

    public double Whole(Expression expression) =>
        Finite(expression) is var value && double.IsInteger(value)
            ? value
            : throw QasmError.Invalid(Invariant($"A whole number is needed here, not {value}."));

    public double Positive(Expression expression) =>
        Whole(expression) is var value && value > 0
            ? value
            : throw QasmError.Invalid(Invariant($"A size must be at least 1, not {value}."));
}

namespace QFidelity.Formats.Qasm;

/// <summary>What the operators of OpenQASM do to numbers and to bits.</summary>
internal static class QasmOperators
{
    public const string Power = "**";

    /// <summary>
    /// The operators between two values, from those that bind most loosely to those that bind most tightly.
    /// </summary>
    private static readonly string[][] ByRank =
    [
        ["||"],
        ["&&"],
        ["|"],
        ["^"],
        ["&"],
        ["==", "!="],
        ["<", "<=", ">", ">="],
        ["<<", ">>"],
        ["+", "-"],
        ["*", "/", "%"],
        [Power],
    ];

    private static readonly Dictionary<string, int> RankBySymbol = ByRank
        .SelectMany((symbols, rank) => symbols.Select(symbol => KeyValuePair.Create(symbol, rank)))
        .ToDictionary();

    public static IEnumerable<string> Symbols => RankBySymbol.Keys;

    public static int Rank(string symbol) => RankBySymbol[symbol];

    public static Value Prefix(string symbol, Value value, QasmBudget budget)
    {
        budget.SpendOnBits(Size(value));
        return symbol switch
        {
            "!" => Value.Of([value.Truth.Negated()]),
            "~" when value.Bits is not null => Value.Of(Array.ConvertAll(value.Bits, bit => bit.Negated())),
            "~" => throw QasmError.Unsupported("'~' on a number", "Write the value as a number."),
            "-" when !value.IsComplex => new(-value.Known, value.IsInteger),
            _ => value,
        };
    }

    public static Value Apply(string symbol, Value left, Value right, QasmContext context)
    {
        context.Budget.SpendOnBits(Size(left) + Size(right));
        bool onBits = left.Bits is not null || right.Bits is not null;
        bool isMeasured = left.IsMeasured || right.IsMeasured;
        return symbol switch
        {
            "&&" => Value.Of([Condition.AllOf([left.Truth, right.Truth])]),
            "||" => Value.Of([Condition.AnyOf([left.Truth, right.Truth])]),
            "==" when onBits => Value.Of([Condition.AnyOf(BitByBit(left, right, Xor)).Negated()]),
            "!=" when onBits => Value.Of([Condition.AnyOf(BitByBit(left, right, Xor))]),
            "&" => Value.Of(BitByBit(left, right, (a, b) => Condition.AllOf([a, b]))),
            "|" => Value.Of(BitByBit(left, right, (a, b) => Condition.AnyOf([a, b]))),
            "^" when onBits => Value.Of(BitByBit(left, right, Xor)),
            "^" => throw QasmError.Invalid(
                "In OpenQASM 3, ^ is exclusive or, which is supported only on bits. Write ** for a power."
            ),
            _ when isMeasured => throw QasmError.Unsupported(
                $"{Excerpt.Of(symbol)} on measured bits",
                "Test them with == != ! & | ^ && or ||."
            ),
            "+" or "-" or "*" or "/" when left.IsComplex || right.IsComplex => Value.Complex,
            _ => OnNumbers(symbol, left, right, context.IsVersion3),
        };
    }

    /// <summary>The remainder, for % and mod. Tools differ on its sign where a number is negative.</summary>
    public static double Remainder(double a, double b) =>
        a >= 0 && b > 0
            ? a % b
            : throw QasmError.Unsupported(
                "A remainder (% or mod) of a negative number, or by 0,",
                "Write its value as a number."
            );

    private static Value OnNumbers(string symbol, Value left, Value right, bool isVersion3)
    {
        double a = left.Known;
        double b = right.Known;
        bool areIntegers = left.IsInteger && right.IsInteger;
        if (symbol == "/" && isVersion3 && areIntegers && b != 0 && a % b != 0)
            throw QasmError.Invalid(
                Invariant(
                    $"{a}/{b} divides integers, which some OpenQASM 3 tools round down and others do not. "
                        + $"Write {a}.0/{b}, or the whole number meant."
                )
            );

        return symbol switch
        {
            "==" => Value.Of(a == b),
            "!=" => Value.Of(a != b),
            "<" => Value.Of(a < b),
            "<=" => Value.Of(a <= b),
            ">" => Value.Of(a > b),
            ">=" => Value.Of(a >= b),
            "<<" => Typed(left.Whole * Math.Pow(2, right.Whole)),
            ">>" => Typed(Math.Floor(left.Whole / Math.Pow(2, right.Whole))),
            "+" => Typed(a + b),
            "-" => Typed(a - b),
            "*" => Typed(a * b),
            "/" => Typed(a / b),
            "%" => Typed(Remainder(a, b)),
            _ => Typed(Math.Pow(a, b)),
        };

        Value Typed(double number) => new(number, areIntegers && double.IsInteger(number));
    }

    private static Condition[] BitByBit(Value left, Value right, Func<Condition, Condition, Condition> combine)
    {
        int width = Math.Max(left.AsBits().Length, right.AsBits().Length);
        return [.. left.AsBits(width).Zip(right.AsBits(width), combine)];
    }

    private static Condition Xor(Condition first, Condition second) =>
        (first, second) switch
        {
            (_, { IsNever: true }) => first,
            (_, { IsAlways: true }) => first.Negated(),
            (Condition.Parity a, Condition.Parity b) => a.Xor(b),
            (Condition.Parity { Bits: [] }, _) => Xor(second, first),
            _ => throw QasmError.Unsupported(
                "Comparing two compound conditions, or their exclusive or,",
                "Write it with && and ||."
            ),
        };

    private static int Size(Value value) => value.Bits?.Sum(bit => bit.Size) ?? 0;
}

namespace QFidelity.Formats.Qasm;

/// <summary>The type of a classical value, such as int[8].</summary>
/// <param name="Name">bool, bit, int, uint, float, angle, duration or stretch.</param>
/// <param name="Width">Its bits, where the file says.</param>
internal sealed record ClassicalType(string Name, double? Width = null)
{
    private const int DefaultWidth = 64;

    /// <summary>With fewer bits than this, a float or an angle is rounded enough to matter.</summary>
    private const int PreciseWidth = 32;

    public static ClassicalType Real { get; } = new("float");

    /// <summary>Lengths of time cannot change a measurement, so they are never evaluated.</summary>
    public bool IsTime => Name is "duration" or "stretch";

    public static ClassicalType Of(string name, Expression? width, Scope scope) =>
        new(name, width is null ? null : scope.Positive(width));

    /// <summary>An explicit conversion, which may cut off a fraction.</summary>
    public Value Cast(Value value)
    {
        bool truncates = Name is "int" or "uint" && !value.IsMeasured;
        return Hold(truncates ? new Value(Math.Truncate(value.Finite)) : value, $"the cast to {Name}");
    }

    /// <summary>The value as this type holds it. One that the type would change is refused.</summary>
    /// <param name="value">The value.</param>
    /// <param name="holder">What has the type, for the message.</param>
    public Value Hold(Value value, string holder)
    {
        double width = Width ?? DefaultWidth;
        if (Name == "bool")
            return Value.Of([value.Truth]);
        if (Name == "bit")
            return Value.Of(value.AsBits((int)Math.Min(Width ?? 1, Limits.DeclaredBits)));

        // Measured bits can only be compared with a number that is not negative, so a sign cannot show.
        bool isInteger = Name is "int" or "uint";
        if (isInteger && value.IsMeasured && value.Bits!.Length <= width)
            return value;

        double number = isInteger ? value.Whole : value.Finite;
        bool fits = Name switch
        {
            "int" => Math.Abs(number + 0.5) < Math.Pow(2, width - 1),
            "uint" => number >= 0 && number < Math.Pow(2, width),
            "angle" => number is >= 0 and < Math.Tau && width >= PreciseWidth,
            _ => width >= PreciseWidth,
        };
        if (!fits)
            throw QasmError.Invalid(
                $"The type of {holder} would wrap or round its value, and tools differ on how. "
                    + $"Declare it as a plain float or int."
            );
        return new Value(number, isInteger);
    }
}

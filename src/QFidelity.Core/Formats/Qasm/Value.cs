namespace QFidelity.Formats.Qasm;

/// <summary>
/// What an expression comes to: a number, or a row of bits. A bit is held as the condition under which it is 1, so
/// it may be known or may depend on measurements.
/// </summary>
/// <param name="Number">The value. NaN where it is complex or depends on a measurement.</param>
/// <param name="IsInteger">Whether OpenQASM 3 types it as an integer.</param>
internal readonly record struct Value(double Number, bool IsInteger = false)
{
    /// <summary>A double holds every whole number of this many bits.</summary>
    private const int ExactBits = 53;

    /// <summary>Any complex number. Qiskit passes them to gates that never use them, so no value is kept.</summary>
    public static Value Complex { get; } = new(double.NaN) { IsComplex = true };

    public bool IsComplex { get; private init; }

    /// <summary>The bits, lowest first. Null for a plain number.</summary>
    public Condition[]? Bits { get; private init; }

    public bool IsMeasured => Bits is not null && double.IsNaN(Number);

    /// <summary>The number, which must be real and known before the circuit runs.</summary>
    public double Known
    {
        get
        {
            if (IsComplex)
                throw QasmError.Unsupported("A complex number", "Give real numbers.");
            if (IsMeasured)
                throw QasmError.Unsupported(
                    "Arithmetic on measured bits",
                    "Test them in an if, with == != ! & | ^ && or ||."
                );
            return Number;
        }
    }

    public double Finite =>
        double.IsFinite(Known)
            ? Number
            : throw QasmError.Invalid(
                "A value is not a finite number. Look for a division by zero, or a function outside its range."
            );

    public double Whole =>
        double.IsInteger(Finite)
            ? Number
            : throw QasmError.Invalid(Invariant($"A whole number is needed here, not {Number}."));

    /// <summary>The condition under which it is not zero.</summary>
    public Condition Truth => Bits is null ? Constant(Finite != 0) : Condition.AnyOf(Bits);

    public static Condition Constant(bool value) => value ? Condition.Always : Condition.Never;

    public static Value Of(bool truth) => Of([Constant(truth)]);

    /// <param name="bits">Lowest first.</param>
    public static Value Of(Condition[] bits)
    {
        double number = 0;
        for (int i = 0; i < bits.Length; i++)
        {
            if (bits[i].IsAlways)
                number += Math.ScaleB(1, i);
            else if (!bits[i].IsNever)
                number = double.NaN;
        }

        return new(number, IsInteger: true) { Bits = bits };
    }

    /// <summary>Its bits, lowest first. A plain number has as many as it needs.</summary>
    public Condition[] AsBits()
    {
        if (Bits is not null)
            return Bits;
        if (Whole < 0 || Whole >= 1L << ExactBits)
            throw QasmError.Unsupported(
                Invariant($"Taking {Number} as bits"),
                "Write the bits in quotes, or test them one by one."
            );

        long whole = (long)Number;
        int width = 1 + (int)long.Log2(whole);
        return [.. Enumerable.Range(0, width).Select(bit => Constant((whole >> bit & 1) == 1))];
    }

    /// <summary>Exactly this many bits, lowest first. None that could be 1 may be cut off.</summary>
    public Condition[] AsBits(int width)
    {
        Condition[] bits = AsBits();
        if (!bits.Skip(width).All(bit => bit.IsNever))
            throw QasmError.Invalid(Invariant($"The value does not fit in {width} bit(s)."));
        return [.. bits.Take(width), .. Enumerable.Repeat(Condition.Never, Math.Max(0, width - bits.Length))];
    }
}

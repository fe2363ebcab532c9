namespace QFidelity.Formats.Qasm;

/// <summary>A named classical value other than a register of bits: a constant, a variable or a parameter.</summary>
internal sealed class Variable(string name, ClassicalType type)
{
    private Value? _value;

    public ClassicalType Type => type;

    /// <summary>
    /// Whether it may no longer change: it is a constant, or a gate's body has used it. Gates are built once for each
    /// set of angles.
    /// </summary>
    public bool IsFixed { get; set; }

    public Value Value
    {
        get
        {
            if (type.IsTime)
                throw QasmError.Unsupported($"The duration {Excerpt.Of(name)} in place of a number", "Write a number.");
            return _value
                ?? throw QasmError.Invalid($"The variable {Excerpt.Of(name)} is used before it is given a value.");
        }
    }

    /// <summary>An angle of a gate.</summary>
    public static Variable Parameter(string name, Value value) =>
        new(name, ClassicalType.Real) { _value = value, IsFixed = true };

    public void Assign(Value value)
    {
        if (IsFixed)
            throw QasmError.Invalid(
                $"{Excerpt.Of(name)} cannot be assigned to: it is a constant, or a gate's definition uses it."
            );

        Value held = type.Hold(value, Excerpt.Of(name));
        Array.ForEach(held.Bits ?? [], bit => ClassicalBits.Storable(bit));
        _value = held;
    }
}

namespace QFidelity.Experiments;

/// <summary>What one shot gave: a bit string, or nothing at all.</summary>
/// <param name="Bits">The measurement's result. Empty for a shot that was lost.</param>
/// <param name="Final">What the output qubits then read, 0 for +1. Empty unless the setting has a readout.</param>
internal readonly record struct Outcome(BitString Bits, BitString Final = default) : IComparable<Outcome>
{
    public const string LostText = "lost";

    /// <summary>The device announced nothing.</summary>
    public static Outcome Lost { get; } = new() { IsLost = true };

    public bool IsLost { get; private init; }

    /// <summary>The number that a short outcome spells, bit 0 highest. Tables of outcomes are in this order.</summary>
    public int Number => IsLost ? throw new InvalidOperationException("A lost shot has no number.") : Bits.Number;

    public static Outcome FromNumber(int number, int bits) => new(BitString.FromNumber(number, bits));

    /// <summary>The inverse of <see cref="ToString"/>. Throws InvalidCounts for other text.</summary>
    public static Outcome Parse(string text)
    {
        if (text == LostText)
            return Lost;

        string[] parts = text.Split(' ');
        if (parts.Length > 2 || parts.Any(part => part.AsSpan().ContainsAnyExcept('0', '1')))
            throw new QFidelityException(
                ErrorId.InvalidCounts,
                $"{Excerpt.Of(text)} is not an outcome. Write a bit string, such as '01'."
            );
        return new Outcome(BitString.Parse(parts[0]), parts.Length > 1 ? BitString.Parse(parts[1]) : default);
    }

    /// <summary>The outcome of a part of the target, which gives these bits.</summary>
    public Outcome Select(int[] bits) => IsLost ? Lost : new Outcome(Bits.Select(bits));

    /// <summary>The same shot, read from the other end.</summary>
    public Outcome Reversed() => IsLost ? Lost : new Outcome(Bits.Reversed(), Final.Reversed());

    /// <summary>In the order of the text.</summary>
    public int CompareTo(Outcome other)
    {
        if (IsLost != other.IsLost)
            return IsLost.CompareTo(other.IsLost);
        int byBits = Bits.CompareTo(other.Bits);
        return byBits != 0 ? byBits : Final.CompareTo(other.Final);
    }

    /// <summary>"lost", or the bits, then a space and the final bits if there are any: 1 01.</summary>
    public override string ToString()
    {
        if (IsLost)
            return LostText;
        return Final.Length == 0 ? Bits.ToString() : $"{Bits} {Final}";
    }
}

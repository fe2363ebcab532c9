using System.Numerics;

namespace QFidelity.Algebra;

/// <summary>An immutable row of bits, packed. Bit 0 is leftmost in its text, and it sorts as its text does.</summary>
internal readonly struct BitString : IEquatable<BitString>, IComparable<BitString>
{
    private readonly ulong[]? _words;

    /// <param name="words">
    /// Bit i in word i / 64, and zeros past the end. They are not copied: do not change them.
    /// </param>
    /// <param name="length">The number of bits.</param>
    public BitString(ulong[] words, int length)
    {
        _words = words;
        Length = length;
    }

    public int Length { get; }

    /// <summary>Do not change them.</summary>
    public ulong[] Words => _words ?? [];

    /// <summary>The number that a short string spells, its first bit highest.</summary>
    public int Number
    {
        get
        {
            int number = 0;
            for (int index = 0; index < Length; index++)
                number = number << 1 | (this[index] ? 1 : 0);
            return number;
        }
    }

    public bool this[int index] => Bits.Get(_words!, index);

    public static bool operator ==(BitString left, BitString right) => left.Equals(right);

    public static bool operator !=(BitString left, BitString right) => !left.Equals(right);

    /// <summary>From text that holds only 0 and 1.</summary>
    public static BitString Parse(string text) => new(Bits.Parse(text), text.Length);

    /// <summary>The inverse of <see cref="Number"/>.</summary>
    public static BitString FromNumber(int number, int length)
    {
        ulong[] words = Bits.Zeros(length);
        for (int rest = number; rest != 0; rest &= rest - 1)
            Bits.Flip(words, length - 1 - BitOperations.TrailingZeroCount(rest));
        return new BitString(words, length);
    }

    /// <summary>The bits at these positions, in that order.</summary>
    public BitString Select(int[] positions) => new(Bits.Select(Words, positions), positions.Length);

    public BitString Reversed() => Select([.. Enumerable.Range(0, Length).Reverse()]);

    public int CountOnes() => Words.Sum(BitOperations.PopCount);

    public int CompareTo(BitString other)
    {
        if (Length != other.Length)
            return Length.CompareTo(other.Length);
        int first = Bits.FirstDifference(Words, other.Words);
        return first < 0 ? 0 : this[first].CompareTo(other[first]);
    }

    public bool Equals(BitString other) => Length == other.Length && _words.AsSpan().SequenceEqual(other._words);

    public override bool Equals(object? obj) => obj is BitString other && Equals(other);

    public override int GetHashCode() => Bits.Hash(Words);

    public override string ToString() => Bits.Text(Words, Length);
}

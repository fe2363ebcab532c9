using System.Numerics;
using System.Runtime.InteropServices;

namespace QFidelity.Algebra;

/// <summary>Bit vectors packed into words, bit i in word i / 64, and bit strings as text.</summary>
internal static class Bits
{
    public static ulong[] Zeros(int length) => new ulong[(length + 63) >> 6];

    public static bool Get(ulong[] bits, int index) => (bits[index >> 6] >> index & 1) != 0;

    public static void Flip(ulong[] bits, int index) => bits[index >> 6] ^= 1UL << index;

    public static void Set(ulong[] bits, int index, bool value)
    {
        if (Get(bits, index) != value)
            Flip(bits, index);
    }

    public static bool IsZero(ulong[] bits) => !bits.AsSpan().ContainsAnyExcept(0UL);

    public static void Xor(ulong[] target, ulong[] other)
    {
        Span<Vector<ulong>> lanes = MemoryMarshal.Cast<ulong, Vector<ulong>>(target.AsSpan()),
            otherLanes = MemoryMarshal.Cast<ulong, Vector<ulong>>(other.AsSpan());
        for (int at = 0; at < lanes.Length; at++)
            lanes[at] ^= otherLanes[at];
        for (int word = lanes.Length * Vector<ulong>.Count; word < target.Length; word++)
            target[word] ^= other[word];
    }

    public static void Or(ulong[] target, ulong[] other)
    {
        for (int word = 0; word < target.Length; word++)
            target[word] |= other[word];
    }

    /// <summary>The first position where both have a one, or −1.</summary>
    public static int FirstShared(ulong[] a, ulong[] b)
    {
        for (int word = 0; word < a.Length; word++)
        {
            if ((a[word] & b[word]) != 0)
                return (word << 6) + BitOperations.TrailingZeroCount(a[word] & b[word]);
        }

        return -1;
    }

    /// <summary>The first position where the two differ, or −1.</summary>
    public static int FirstDifference(ulong[] a, ulong[] b)
    {
        int word = a.AsSpan().CommonPrefixLength(b);
        return word == a.Length ? -1 : (word << 6) + BitOperations.TrailingZeroCount(a[word] ^ b[word]);
    }

    public static int Hash(ulong[] bits)
    {
        HashCode hash = default;
        hash.AddBytes(MemoryMarshal.AsBytes(bits.AsSpan()));
        return hash.ToHashCode();
    }

    /// <summary>The bits at these positions, in that order.</summary>
    public static ulong[] Select(ulong[] bits, int[] positions)
    {
        ulong[] chosen = Zeros(positions.Length);
        for (int index = 0; index < positions.Length; index++)
            chosen[index >> 6] |= (bits[positions[index] >> 6] >> positions[index] & 1) << index;
        return chosen;
    }

    /// <summary>Copies a part's bits to their positions in a whole that holds zeros there.</summary>
    public static void Place(ulong[] part, int[] positions, ulong[] whole)
    {
        for (int index = 0; index < positions.Length; index++)
            whole[positions[index] >> 6] |= (part[index >> 6] >> index & 1) << positions[index];
    }

    /// <summary>Whether the two share an odd number of ones.</summary>
    public static bool Dot(ulong[] a, ulong[] b)
    {
        ulong shared = 0;
        for (int word = 0; word < a.Length; word++)
            shared ^= a[word] & b[word];
        return (BitOperations.PopCount(shared) & 1) != 0;
    }

    public static bool IsOdd(int mask) => (BitOperations.PopCount((uint)mask) & 1) != 0;

    /// <summary>The positions of the ones, ascending.</summary>
    public static IEnumerable<int> Ones(ulong[] bits)
    {
        for (int word = 0; word < bits.Length; word++)
        {
            for (ulong rest = bits[word]; rest != 0; rest &= rest - 1)
                yield return (word << 6) + BitOperations.TrailingZeroCount(rest);
        }
    }

    public static ulong[] Parse(string text)
    {
        ulong[] bits = Zeros(text.Length);
        for (int index = 0; index < text.Length; index++)
            bits[index >> 6] |= (text[index] & 1UL) << index;
        return bits;
    }

    public static string Text(ulong[] bits, int length) => string.Create(length, bits, static (text, packed) =>
        {
            for (int index = 0; index < text.Length; index++)
                text[index] = Get(packed, index) ? '1' : '0';
        });

    /// <summary>The number that a short bit string spells, its first bit highest.</summary>
    public static int Number(string text)
    {
        int number = 0;
        foreach (char bit in text)
            number = number << 1 | (bit & 1);
        return number;
    }

    /// <summary>The number that these bits of a vector spell, the first of them highest.</summary>
    public static int Number(ulong[] vector, IEnumerable<int> bits) =>
        bits.Aggregate(0, (number, bit) => number << 1 | (Get(vector, bit) ? 1 : 0));

    /// <summary>The inverse of <see cref="Number(string)"/>.</summary>
    public static string Text(int number, int length) => string.Create(length, number, static (text, value) =>
        {
            for (int index = 0; index < text.Length; index++)
                text[index] = (char)('0' + (value >> (text.Length - 1 - index) & 1));
        });

    public static string Reversed(string bits) => string.Create(bits.Length, bits, static (reversed, source) =>
        {
            source.CopyTo(reversed);
            reversed.Reverse();
        });

    /// <summary>The characters of a text at these positions.</summary>
    public static string Select(string text, int[] positions) => new(Array.ConvertAll(positions, at => text[at]));

    /// <summary>Writes a part's characters to their positions in the whole.</summary>
    public static void Place(string part, int[] positions, Span<char> whole)
    {
        for (int index = 0; index < part.Length; index++)
            whole[positions[index]] = part[index];
    }
}

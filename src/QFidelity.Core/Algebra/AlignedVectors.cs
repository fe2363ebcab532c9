using System.Numerics;
using System.Runtime.InteropServices;

namespace QFidelity.Algebra;

/// <summary>
/// Vectors, at first zero, that start on a cache line. In a plain array every other one may straddle two.
/// </summary>
internal readonly struct AlignedVectors
{
    private const int Line = 64;

    private readonly byte[] _bytes;
    private readonly int _start;

    public AlignedVectors(int length)
    {
        _bytes = GC.AllocateArray<byte>(length * Vector<byte>.Count + Line, pinned: true);
        _start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_bytes, 0) & (Line - 1));
    }

    public Span<Vector<double>> Span =>
        MemoryMarshal.Cast<byte, Vector<double>>(_bytes.AsSpan(_start, _bytes.Length - Line));
}

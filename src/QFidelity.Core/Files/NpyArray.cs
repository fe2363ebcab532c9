using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Text;
using System.Text.RegularExpressions;

namespace QFidelity.Files;

/// <summary>
/// An array of numbers in NumPy's .npy format: the header first, so that a caller can refuse a shape before the data is
/// read.
/// </summary>
internal sealed partial class NpyArray
{
    private readonly Stream _stream;
    private readonly string _where;
    private readonly bool _bigEndian;
    private readonly bool _columnMajor;
    private readonly char _kind;
    private readonly int _itemBytes;

    /// <summary>Reads the header.</summary>
    public NpyArray(Stream stream, string where)
    {
        (_stream, _where) = (stream, where);
        byte[] start = Take(Magic.Length + 2);
        if (!start.AsSpan().StartsWith(Magic) || start[Magic.Length] is < 1 or > 3)
            throw Invalid("this is not a NumPy array. Write it with numpy.save.");
        uint length =
            start[Magic.Length] == 1
                ? BinaryPrimitives.ReadUInt16LittleEndian(Take(2))
                : BinaryPrimitives.ReadUInt32LittleEndian(Take(4));
        string header = length <= ushort.MaxValue ? Encoding.Latin1.GetString(Take(length)) : "";

        var (type, order, shape) = (TypeEntry().Match(header), OrderEntry().Match(header), ShapeEntry().Match(header));
        if (!order.Success || !shape.Success)
            throw Invalid("the array's header is damaged. Save it again.");
        if (!type.Success)
            throw Invalid(
                "the array does not hold plain integers, or real or complex numbers of up to double precision. "
                    + "Convert it with astype(complex)."
            );
        _bigEndian = type.Groups["order"].Value == ">";
        _kind = type.Groups["type"].Value[0];
        _itemBytes = int.Parse(type.Groups["type"].ValueSpan[1..], CultureInfo.InvariantCulture);
        _columnMajor = order.Groups[1].Value == "True";
        Shape = [.. shape.Groups[1].Captures.Select(size => int.Parse(size.ValueSpan, CultureInfo.InvariantCulture))];
    }

    /// <summary>The bytes that every .npy file starts with.</summary>
    private static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public IReadOnlyList<int> Shape { get; }

    public bool HoldsBytes => _kind == 'u' && _itemBytes == 1;

    /// <summary>The size of the data; a double, since a header can claim any size.</summary>
    public double ByteCount => Shape.Aggregate((double)_itemBytes, (product, size) => product * size);

    /// <summary>The data with the last index running fastest.</summary>
    public byte[] ReadBytes()
    {
        Limits.Check(ByteCount, Limits.DecompressedBytes, $"The bytes of the array in {_where}", "Split the job.");
        byte[] stored = Take((long)ByteCount);
        if (!_columnMajor)
            return stored;

        byte[] rows = new byte[stored.Length];
        for (int item = 0; item < stored.Length / _itemBytes; item++)
        {
            int rest = item,
                target = 0;
            foreach (int size in Shape)
                (target, rest) = (target * size + rest % size, rest / size);
            Array.Copy(stored, item * _itemBytes, rows, target * _itemBytes, _itemBytes);
        }
        return rows;
    }

    /// <summary>One item of the data that <see cref="ReadBytes"/> gave.</summary>
    public Complex Item(byte[] data, int index)
    {
        var item = data.AsSpan(index * _itemBytes, _itemBytes);
        return _kind == 'c' ? new Complex(Real(item[..(_itemBytes / 2)]), Real(item[(_itemBytes / 2)..])) : Real(item);
    }

    private double Real(ReadOnlySpan<byte> bytes)
    {
        ulong bits = 0;
        for (int i = 0; i < bytes.Length; i++)
            bits = bits << 8 | bytes[_bigEndian ? i : bytes.Length - 1 - i];
        int unused = 64 - 8 * bytes.Length;
        return (_kind, bytes.Length) switch
        {
            ('i', _) => (long)(bits << unused) >> unused,
            ('u' or 'b', _) => bits,
            (_, 2) => (double)BitConverter.UInt16BitsToHalf((ushort)bits),
            (_, 4) => BitConverter.UInt32BitsToSingle((uint)bits),
            _ => BitConverter.UInt64BitsToDouble(bits),
        };
    }

    private byte[] Take(long count)
    {
        byte[] bytes = new byte[count];
        return _stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) == count
            ? bytes
            : throw Invalid("the array is cut short. Save or copy it again.");
    }

    private QFidelityException Invalid(string problem) => new(ErrorId.InvalidFile, $"{_where}: {problem}");

    [GeneratedRegex(@"'descr': *'(?<order>[<>|=]?)(?<type>b1|[iu][1248]|f[248]|c8|c16)'")]
    private static partial Regex TypeEntry();

    [GeneratedRegex(@"'fortran_order': *(True|False)")]
    private static partial Regex OrderEntry();

    // NumPy allows 32 axes, and Python 2 wrote an L after each size.
    [GeneratedRegex(@"'shape': *\((?>([0-9]{1,9})L?(?:, *|(?=\)))){0,32}\)")]
    private static partial Regex ShapeEntry();
}

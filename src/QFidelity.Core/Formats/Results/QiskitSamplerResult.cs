using System.IO.Compression;

namespace QFidelity.Formats.Results;

/// <summary>
/// A Sampler V2 result as RuntimeEncoder writes it, or a part of one. Each register is an array of bytes by parameter
/// set and shot; a shot is a big-endian number whose lowest bit is the register's bit 0.
/// </summary>
internal static class QiskitSamplerResult
{
    public static bool Recognizes(JsonItem item) => item.Has("pub_results") || IsData(DataOf(item));

    public static void Read(JsonItem item, ResultReading reading)
    {
        foreach (JsonItem pub in item.Find("pub_results")?.Items().Select(ResultFile.Unwrap) ?? [item])
            reading.Labelled(ResultLabel.Of(pub), () => ReadPub(pub, reading));
    }

    private static JsonItem DataOf(JsonItem pub) => ResultFile.Unwrap(pub.Find("data") ?? pub);

    /// <summary>A DataBin, or one BitArray.</summary>
    private static bool IsData(JsonItem data) => data.Has("fields") || (data.Has("num_bits") && data.Has("array"));

    private static void ReadPub(JsonItem pub, ResultReading reading)
    {
        List<BitArray> arrays = ReadArrays(DataOf(pub));
        ClassicalRegister[] registers = [.. arrays.Select(array => array.Register)];
        int shots = arrays[0].Shape[^1];
        if (arrays[0].Rows == 0)
        {
            reading.Start(pub);
            return;
        }

        char[] key = new char[registers.Sum(register => register.Width)];
        for (int firstRow = 0; firstRow < arrays[0].Rows; firstRow += shots)
        {
            CircuitResult result = reading.Start(pub);
            result.Registers = registers;
            for (int row = firstRow; row < firstRow + shots; row++)
            {
                int next = 0;
                foreach (BitArray array in arrays)
                {
                    for (int bit = 0; bit < array.Register.Width; bit++)
                        key[next++] = array.Bit(row, bit);
                }

                reading.Add(result, new string(key), 1);
            }
        }
    }

    /// <summary>The registers in the order that the circuit declares them.</summary>
    private static List<BitArray> ReadArrays(JsonItem data)
    {
        string?[] names = data.Has("num_bits") ? [null] : [.. data["field_names"].Items().Select(name => name.Text())];
        List<BitArray> arrays = [];
        double bits = 0;
        double bytes = 0;
        foreach (string? name in names)
        {
            JsonItem field = name is null ? data : ResultFile.Unwrap(data["fields"][name]);
            if (!field.Has("num_bits"))
                throw field.Invalid(
                    "this is not a BitArray. Save the result of a Sampler that returns bits, not that of an Estimator."
                );

            var register = new ClassicalRegister(name, field["num_bits"].Integer(0));
            bits += register.Width;
            Limits.Check(
                bits,
                Limits.DeclaredBits,
                $"The classical bits of {data.Where}",
                "Check that it is the right file."
            );
            if (register.Width == 0)
                continue;
            arrays.Add(Decode(ResultFile.Unwrap(field["array"]), register, bytes));
            bytes += arrays[^1].Bytes.Length;
        }

        if (arrays.Count == 0 || arrays.Exists(array => !array.Shape.SequenceEqual(arrays[0].Shape)))
            throw data.Invalid(
                "expected classical registers with equal numbers of shots. Check that the circuit measures."
            );
        return arrays;
    }

    /// <summary>Base64 of zlib of a .npy file.</summary>
    private static BitArray Decode(JsonItem encoded, ClassicalRegister register, double bytesSoFar)
    {
        try
        {
            var packed = new MemoryStream(Convert.FromBase64String(encoded.Text()));
            using var stream = new ZLibStream(packed, CompressionMode.Decompress);
            var array = new NpyArray(stream, encoded.Where);
            Limits.Check(
                bytesSoFar + array.ByteCount,
                Limits.DecompressedBytes,
                $"The unpacked bytes of {encoded.Where}",
                "Split the shots over several circuits."
            );
            if (!array.HoldsBytes || array.Shape.Count < 2 || array.Shape[^1] != (register.Width + 7) / 8)
            {
                string shape = string.Join(", ", array.Shape);
                throw encoded.Invalid(
                    Invariant(
                        $"expected rows of bytes for {register.Width} bits, but found an array of shape ({shape})."
                    )
                );
            }

            var bits = new BitArray(register, [.. array.Shape.SkipLast(1)], array.ReadBytes());

            // zlib verifies its checksum only on reaching the end.
            return stream.ReadByte() < 0 ? bits : throw new InvalidDataException();
        }
        catch (Exception error) when (error is FormatException or InvalidDataException or IOException)
        {
            throw encoded.Invalid("the packed shots are damaged. Save or copy the result again.");
        }
    }

    /// <param name="Register">Its name and bits.</param>
    /// <param name="Shape">The axes of the parameter sets, then the shots.</param>
    /// <param name="Bytes">A row for each shot of each set.</param>
    private sealed record BitArray(ClassicalRegister Register, int[] Shape, byte[] Bytes)
    {
        private readonly int _rowBytes = (Register.Width + 7) / 8;

        public int Rows => Bytes.Length / _rowBytes;

        public char Bit(int row, int bit) => KeyText.PackedBit(Bytes, 8L * (row + 1) * _rowBytes - 1 - bit);
    }
}

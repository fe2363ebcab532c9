using System.IO.Compression;

namespace QFidelity.Formats.Counts;

/// <summary>
/// A Sampler V2 result as RuntimeEncoder writes it. Each register is an array of bytes by parameter set and shot;
/// a shot is a big-endian number whose lowest bit is the register's bit 0.
/// </summary>
internal static class QiskitSamplerResult
{
    public static bool Recognizes(JsonItem item) =>
        item.Has("pub_results") || (item.Find("data") is { } data && ResultFile.Unwrap(data).Has("fields"));

    public static void Read(JsonItem item, CountReading reading)
    {
        foreach (var pub in item.Find("pub_results")?.Items() ?? [item])
        {
            var data = ResultFile.Unwrap(ResultFile.Unwrap(pub)["data"]);
            var registers = ReadRegisters(data);
            var shape = registers[0].Shape;
            int shots = shape[^1];
            int sets = shots == 0 ? 1 : Math.Max(1, registers[0].Rows / shots);
            char[] outcome = new char[registers.Sum(register => register.Bits)];
            for (int set = 0; set < sets; set++)
            {
                var circuit = reading.StartNext(pub.Where);
                for (int row = set * shots; row < Math.Min((set + 1) * shots, registers[0].Rows); row++)
                {
                    int next = 0;
                    foreach (var register in registers)
                    {
                        for (int bit = 0; bit < register.Bits; bit++)
                            outcome[next++] = OutcomeText.PackedBit(
                                register.Bytes,
                                8L * (row + 1) * register.RowBytes - 1 - bit
                            );
                    }
                    reading.Add(circuit, new string(outcome), 1);
                }
            }
        }
    }

    /// <summary>The registers in the order that the circuit declares them.</summary>
    private static List<Register> ReadRegisters(JsonItem data)
    {
        var registers = new List<Register>();
        double bytes = 0,
            bits = 0;
        foreach (var name in data["field_names"].Items())
        {
            var field = ResultFile.Unwrap(data["fields"][name.Text()]);
            if (!field.Has("num_bits"))
                throw field.Invalid(
                    "this is not a BitArray. Save the result of a Sampler that returns bits, not that of an Estimator."
                );
            int width = field["num_bits"].Integer(0);
            Limits.Check(
                bits += width,
                Limits.DeclaredBits,
                $"The classical bits of {data.Where}",
                "Check that it is the right file."
            );
            if (width > 0)
                registers.Add(Decode(ResultFile.Unwrap(field["array"]), width, ref bytes));
        }
        if (registers.Count == 0 || registers.Exists(register => !register.Shape.SequenceEqual(registers[0].Shape)))
            throw data.Invalid(
                "expected classical registers with equal numbers of shots. Check that the circuit measures."
            );
        return registers;
    }

    /// <summary>Base64 of zlib of a .npy file.</summary>
    private static Register Decode(JsonItem encoded, int bits, ref double bytesSoFar)
    {
        try
        {
            using var stream = new ZLibStream(
                new MemoryStream(Convert.FromBase64String(encoded.Text())),
                CompressionMode.Decompress
            );
            var array = new NpyArray(stream, encoded.Where);
            Limits.Check(
                bytesSoFar += array.ByteCount,
                Limits.DecompressedBytes,
                $"The unpacked bytes of {encoded.Where}",
                "Split the shots over several circuits."
            );
            if (!array.HoldsBytes || array.Shape.Count < 2 || array.Shape[^1] != (bits + 7) / 8)
                throw encoded.Invalid(
                    Invariant(
                        $"expected rows of bytes for {bits} bits, but found an array of shape "
                            + $"({string.Join(", ", array.Shape)})."
                    )
                );
            var register = new Register(bits, [.. array.Shape.SkipLast(1)], array.ReadBytes());

            // zlib verifies its checksum only on reaching the end.
            return stream.ReadByte() < 0 ? register : throw new InvalidDataException();
        }
        catch (Exception error) when (error is FormatException or InvalidDataException or IOException)
        {
            throw encoded.Invalid("the packed shots are damaged. Save or copy the result again.");
        }
    }

    private sealed record Register(int Bits, int[] Shape, byte[] Bytes)
    {
        public int RowBytes { get; } = (Bits + 7) / 8;

        public int Rows => Bytes.Length / RowBytes;
    }
}

using System.IO.Compression;
using System.Text;

namespace QFidelity.Tests.Support;

/// <summary>Writes arrays as NumPy and Qiskit's RuntimeEncoder do.</summary>
internal static class Npy
{
    public static byte[] File(string type, string shape, byte[] data, bool columnMajor = false)
    {
        byte[] header = Encoding.ASCII.GetBytes(
            $"{{'descr': '{type}', 'fortran_order': {columnMajor}, 'shape': ({shape}), }}".PadRight(117) + "\n"
        );
        return [0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. header, .. data];
    }

    /// <summary>A Sampler V2 result of one circuit with one register.</summary>
    public static string SamplerResult(int bits, byte[] npy)
    {
        using var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Fastest))
            zlib.Write(npy);
        static string Typed(string type, string value) => $$"""{"__type__": "{{type}}", "__value__": {{value}} }""";
        string array = Typed("ndarray", $"\"{Convert.ToBase64String(packed.ToArray())}\"");
        string register = Typed("BitArray", $$"""{"array": {{array}}, "num_bits": {{bits}} }""");
        string data = Typed("DataBin", $$"""{"field_names": ["c"], "fields": {"c": {{register}} } }""");
        return Typed(
            "PrimitiveResult",
            $$"""{"pub_results": [{{Typed("SamplerPubResult", $$"""{"data": {{data}} }""")}}]}"""
        );
    }
}

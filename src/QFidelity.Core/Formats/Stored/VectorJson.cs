using System.Buffers.Binary;
using System.Numerics;
using System.Text.Json;

namespace QFidelity.Formats.Stored;

/// <summary>A stored complex vector: base64 of little-endian doubles, real and imaginary in turn.</summary>
internal static class VectorJson
{
    public const int AmplitudeBytes = 2 * sizeof(double);

    public static string Encode(Complex[] state)
    {
        byte[] bytes = new byte[state.Length * AmplitudeBytes];
        for (int index = 0; index < state.Length; index++)
        {
            BinaryPrimitives.WriteDoubleLittleEndian(bytes.AsSpan(index * AmplitudeBytes), state[index].Real);
            BinaryPrimitives.WriteDoubleLittleEndian(
                bytes.AsSpan(index * AmplitudeBytes + sizeof(double)),
                state[index].Imaginary
            );
        }

        return Convert.ToBase64String(bytes);
    }

    /// <summary>The inverse of <see cref="Encode"/>, for the vector at this place in a list.</summary>
    public static Complex[] Decode(JsonItem json, int outcome)
    {
        Limits.Check(outcome + 1, 1 << Limits.DenseQubits, $"{json.Where}: the states", "Export the target again.");
        if (
            json.Element.ValueKind != JsonValueKind.String
            || !json.Element.TryGetBytesFromBase64(out byte[]? bytes)
            || bytes.Length % AmplitudeBytes != 0
        )
            throw json.Expected("a state's amplitudes in base64");
        return
        [
            .. Enumerable
                .Range(0, bytes.Length / AmplitudeBytes)
                .Select(index => new Complex(Part(2 * index), Part(2 * index + 1))),
        ];

        double Part(int place) => BinaryPrimitives.ReadDoubleLittleEndian(bytes.AsSpan(place * sizeof(double)));
    }
}

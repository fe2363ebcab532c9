using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace QFidelity.Files;

/// <summary>
/// A hash of JSON values that does not depend on their layout, the order of members, or how a number or a text is
/// spelled.
/// </summary>
internal static class JsonChecksum
{
    public static string Of(IEnumerable<JsonElement> values, Work work)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        byte[] number = new byte[sizeof(double)];
        foreach (JsonElement value in values)
            Add(value);
        return Convert.ToHexString(hash.GetHashAndReset());

        void Add(JsonElement value)
        {
            work.Check();
            hash.AppendData([(byte)value.ValueKind]);
            switch (value.ValueKind)
            {
                case JsonValueKind.Object:
                    foreach (
                        JsonProperty member in value
                            .EnumerateObject()
                            .OrderBy(member => member.Name, StringComparer.Ordinal)
                    )
                    {
                        hash.AppendData(Encoding.UTF8.GetBytes(member.Name));
                        Add(member.Value);
                    }

                    break;
                case JsonValueKind.Array:
                    foreach (JsonElement item in value.EnumerateArray())
                        Add(item);
                    break;
                case JsonValueKind.String:
                    hash.AppendData(Encoding.UTF8.GetBytes(value.GetString()!));
                    break;
                case JsonValueKind.Number:
                    // Adding zero turns −0 into 0, as some programs do on saving.
                    BinaryPrimitives.WriteDoubleLittleEndian(number, value.GetDouble() + 0.0);
                    hash.AppendData(number);
                    break;
            }

            hash.AppendData([0]);
        }
    }
}

using System.Security.Cryptography;
using System.Text;

namespace QFidelity.Files;

internal static class Digest
{
    /// <summary>The SHA-256 of a text, in hexadecimal.</summary>
    public static string Of(string text) => Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
}

using System.Text.RegularExpressions;

namespace QFidelity.Formats.Qasm;

/// <summary>What a device's results will call the outcome bits of a circuit.</summary>
internal static partial class OutcomeBitNames
{
    /// <summary>
    /// The names, or null where sorting them gives the circuit's own order, so that they add nothing.
    /// </summary>
    /// <param name="bits">The outcome bits, in order.</param>
    /// <param name="text">The file, in whose comments Cirq gives some of its keys.</param>
    public static string[]? Of(IReadOnlyList<DeclaredBit> bits, string text)
    {
        string[] registers = [.. bits.Select(bit => bit.Register).Distinct()];
        if (registers.Length < 2 || Array.Exists(registers, register => register.Length > 200))
            return null;

        Dictionary<string, string> keys = CirqKeys(text);
        bool isFromCirq = text.Contains("Generated from Cirq", StringComparison.Ordinal);
        string KeyOf(string register) =>
            keys.GetValueOrDefault(register) ?? (isFromCirq && register is ['m', '_', .. var key] ? key : register);

        string[] ordered = Array.ConvertAll(registers, KeyOf);
        if (ordered.SequenceEqual(ordered.Order(NaturalOrder.Instance)))
            return null;
        return [.. bits.Select(bit => NamedOutcomes.BitName(KeyOf(bit.Register), bit.Index))];
    }

    /// <summary>
    /// Cirq calls the register of the key k m_k. Where that is no valid name, it gives the key in a comment.
    /// </summary>
    private static Dictionary<string, string> CirqKeys(string text)
    {
        Dictionary<string, string> keys = [];
        foreach (Match declaration in CommentedRegister().Matches(text))
            keys[declaration.Groups["register"].Value] = declaration.Groups["key"].Value.Trim();
        return keys;
    }

    [GeneratedRegex(
        @"^(creg|bit\[[0-9]+\]) (?<register>m[0-9]+)(\[[0-9]+\])?; +// Measurement: (?<key>.{1,200})",
        RegexOptions.Multiline | RegexOptions.ExplicitCapture
    )]
    private static partial Regex CommentedRegister();
}

using System.Text;

namespace QFidelity.Experiments;

/// <summary>The names of a Bell measurement's outcomes: 00 is Phi+, 10 Phi-, 01 Psi+ and 11 Psi-.</summary>
internal static class BellNames
{
    /// <summary>By outcome number.</summary>
    private static readonly string[] Names = ["Phi+", "Psi+", "Phi-", "Psi-"];

    public static string Of(Outcome outcome) => Names[outcome.Number];

    /// <summary>
    /// The outcome that text names in any usual spelling, such as Psi-, |Ψ⁻⟩ or psi_minus. Otherwise null.
    /// </summary>
    public static Outcome? Find(string text)
    {
        string plain = text.Replace('⁻', '-').Replace('₋', '-').Replace('⁺', '+').Replace('₊', '+');
        var kept = new StringBuilder();
        foreach (char c in plain.Where(c => !char.IsWhiteSpace(c) && !"_^|<>⟩〉(){}$\\'\"".Contains(c)))
            kept.Append(c is '\u2212' or '\u2013' ? '-' : char.ToLowerInvariant(c));

        string spelled = kept.Replace("ψ", "psi").Replace("φ", "phi").Replace("ϕ", "phi").ToString();
        bool isPsi = spelled.StartsWith("psi", StringComparison.Ordinal);
        if (!isPsi && !spelled.StartsWith("phi", StringComparison.Ordinal))
            return null;

        int? isMinus = spelled[3..] switch
        {
            "+" or "plus" or "-plus" or "p" => 0,
            "-" or "minus" or "-minus" or "m" => 1,
            _ => null,
        };
        return isMinus is int sign ? Outcome.FromNumber(2 * sign + (isPsi ? 1 : 0), 2) : null;
    }
}

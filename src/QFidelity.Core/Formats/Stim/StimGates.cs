namespace QFidelity.Formats.Stim;

/// <summary>Stim's unitary gates on one or two qubits, each as a gate of our library, up to a global phase.</summary>
internal static class StimGates
{
    private const double Quarter = Math.PI / 2;

    private static readonly Dictionary<string, string> Synonyms = new()
    {
        ["H_XZ"] = "H",
        ["SQRT_Z"] = "S",
        ["SQRT_Z_DAG"] = "S_DAG",
        ["CNOT"] = "ZCX",
        ["CX"] = "ZCX",
        ["CY"] = "ZCY",
        ["CZ"] = "ZCZ",
        ["SWAPCZ"] = "CZSWAP",
        ["CORRELATED_ERROR"] = "E",
        ["M"] = "MZ",
        ["MR"] = "MRZ",
        ["R"] = "RZ",
    };

    private static readonly Dictionary<string, Gate> ByName = new()
    {
        ["I"] = Gates.Named("id"),
        ["X"] = Gates.X,
        ["Y"] = Gates.Named("y"),
        ["Z"] = Gates.Z,
        ["H"] = Gates.H,
        ["S"] = Gates.S,
        ["S_DAG"] = Gates.Sdg,
        ["SQRT_X"] = Gates.Named("sx"),
        ["SQRT_X_DAG"] = Gates.Named("sxdg"),
        ["SQRT_Y"] = Gates.Ry(Quarter),
        ["SQRT_Y_DAG"] = Gates.Ry(-Quarter),

        // H_AB exchanges two axes, and C_ABC takes A to B, B to C and C to A. N is a minus sign on the next axis.
        ["H_XY"] = QuarterTurns(2, 0, 1),
        ["H_YZ"] = QuarterTurns(1, 1, 1),
        ["H_NXY"] = QuarterTurns(2, 0, 3),
        ["H_NXZ"] = QuarterTurns(1, 2, 0),
        ["H_NYZ"] = QuarterTurns(1, 3, 3),
        ["C_XYZ"] = QuarterTurns(1, 0, 1),
        ["C_NXYZ"] = QuarterTurns(1, 2, 1),
        ["C_XNYZ"] = QuarterTurns(1, 0, 3),
        ["C_XYNZ"] = QuarterTurns(1, 2, 3),
        ["C_ZYX"] = QuarterTurns(1, 1, 2),
        ["C_NZYX"] = QuarterTurns(1, 3, 0),
        ["C_ZNYX"] = QuarterTurns(1, 3, 2),
        ["C_ZYNX"] = QuarterTurns(1, 1, 0),

        ["II"] = Gates.Named("rzz", 0),
        ["SWAP"] = Gates.Named("swap"),
        ["SWAPCX"] = Gates.Named("dcx"),
        ["ISWAP"] = Gates.Named("iswap"),
        ["ISWAP_DAG"] = Gates.Named("xy", -Math.PI),
        ["SQRT_XX"] = Gates.Named("rxx", Quarter),
        ["SQRT_YY"] = Gates.Named("ryy", Quarter),
        ["SQRT_ZZ"] = Gates.Named("rzz", Quarter),
        ["SQRT_XX_DAG"] = Gates.Named("rxx", -Quarter),
        ["SQRT_YY_DAG"] = Gates.Named("ryy", -Quarter),
        ["SQRT_ZZ_DAG"] = Gates.Named("rzz", -Quarter),
    };

    /// <summary>Of an instruction's names, the one that spells out its axes: ZCX for CX, MZ for M.</summary>
    public static string FullName(string name) => Synonyms.GetValueOrDefault(name, name);

    /// <param name="name">A <see cref="FullName"/>.</param>
    public static Gate? Find(string name) => ByName.GetValueOrDefault(name);

    /// <summary>X, Y or Z on one qubit.</summary>
    public static Gate Pauli(char letter) => ByName[letter.ToString()];

    /// <summary>X, Y or Z on the second qubit, where the first is 1.</summary>
    public static Gate ControlledPauli(char letter) => Gates.Named("c" + Pauli(letter).Name);

    /// <summary>u3(θ, φ, λ), with the angles in units of π/2.</summary>
    private static Gate QuarterTurns(int theta, int phi, int lambda) =>
        Gates.Named("u3", theta * Quarter, phi * Quarter, lambda * Quarter);
}

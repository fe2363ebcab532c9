namespace QFidelity.Circuits;

/// <summary>The names that mean something in every OpenQASM file that we write.</summary>
internal static class QasmVocabulary
{
    private const string InBothLibraries = "id x y z h s sdg t tdg u1 u2 u3 rx ry rz cx cy cz ch crz ccx";

    // Editions of qelib1.inc disagree on the phase of cu3, so it is left out and gets a definition.
    private static readonly HashSet<string> Library2 = Words(InBothLibraries, "cu1");
    private static readonly HashSet<string> Library3 = Words(InBothLibraries, "p sx cp crx cry cu swap cswap U");

    private static readonly HashSet<string> NativeGates = Words("rxx ryy rzz rzx r prx gpi gpi2 ms");

    private static readonly HashSet<string> Reserved = Words(
        "q c final include qreg creg qubit bit gate opaque measure reset barrier delay box nop",
        "if else for in while switch case default break continue end return",
        "def defcal defcalgrammar cal extern let const input output readonly mutable pragma",
        "int uint float angle bool complex array void duration stretch ctrl negctrl inv pow true false im",
        "pi tau euler sin cos tan asin acos atan arcsin arccos arctan exp ln log sqrt floor ceiling mod popcount",
        "rotl rotr real imag sizeof durationof dt ns us"
    );

    /// <summary>Whether the version's own library, qelib1.inc or stdgates.inc, has this gate.</summary>
    public static bool IsStandard(string name, int version) => (version == 2 ? Library2 : Library3).Contains(name);

    /// <summary>
    /// Whether devices run this gate natively, so that it should keep its name and its angles. The body of such a gate
    /// only passes an angle on, or negates it.
    /// </summary>
    public static bool IsNative(string name) => NativeGates.Contains(name);

    /// <summary>Whether this is a keyword, a built-in name or one of our registers.</summary>
    public static bool IsReserved(string name) => Reserved.Contains(name);

    /// <summary>What the version calls one of <see cref="Gates"/>.</summary>
    public static string Spelling(string name, int version) =>
        (version, name) switch
        {
            (2, "p") => "u1",
            (2, "cp") => "cu1",
            (2, "u") => "u3",
            (3, "cu1") => "cp",
            (3, "u") => "U",
            _ => name,
        };

    private static HashSet<string> Words(params string[] lines) => [.. lines.SelectMany(line => line.Split(' '))];
}

using System.Text.RegularExpressions;

namespace QFidelity.Formats.Qasm;

/// <summary>
/// The gates that a file gets from a vendor's include file, or declares as opaque and leaves to the device.
/// </summary>
internal sealed partial class VendorGates
{
    private readonly Dictionary<string, GateHeading> _opaque = [];
    private bool _hasQuantinuumLibrary;

    /// <returns>False if the file is not a vendor's that we know.</returns>
    public bool Include(string name)
    {
        bool isKnown = name is "hqslib1.inc" or "hqslib1_dev.inc";
        _hasQuantinuumLibrary |= isKnown;
        return isKnown;
    }

    public void DeclareOpaque(GateHeading heading) => _opaque[heading.Name] = heading;

    /// <summary>Whether this is one of the delays that Qiskit declares in version 2.</summary>
    public bool IsDelay(string name) => _opaque.ContainsKey(name) && Stem(name) == "delay";

    /// <summary>Null where the name has its usual meaning, or none.</summary>
    public Callable? Find(string name)
    {
        if (_opaque.TryGetValue(name, out GateHeading? heading))
            return IonQ(Stem(name), heading.Parameters.Length) ?? Quantinuum(Stem(name)) ?? RequireLibraryGate(name);
        if (!_hasQuantinuumLibrary)
            return null;

        if (name is "cu3" or "c3sqrtx" or "c4x")
            throw QasmError.Unsupported(
                $"{Excerpt.Of(name)} from hqslib1.inc",
                "That library defines it otherwise than qelib1.inc does, so paste the definition that is meant "
                    + "into this file."
            );
        return Quantinuum(name);
    }

    private static Callable? RequireLibraryGate(string name) =>
        Gates.Find(name) is not null
            ? null
            : throw QasmError.Unsupported(
                $"The opaque gate {Excerpt.Of(name)}",
                "The file does not say what it does: define it with 'gate', or compile the circuit to standard gates."
            );

    // Qiskit adds a long number to the name of each further opaque instruction with other parameters.
    private static string Stem(string name) => InstanceSuffix().Replace(name, "");

    /// <summary>
    /// The gates of qiskit-ionq, which Qiskit declares as opaque. Their angles are in turns. Braket's gates of the same
    /// names are in radians, and are never declared.
    /// </summary>
    private static Callable? IonQ(string name, int angles) =>
        (name, angles) switch
        {
            ("gpi" or "gpi2" or "zz", 1) or ("ms", 3) => new(angles, turns => Gates.Named(name, Radians(turns, name))),
            ("ms", 2) => new(angles, turns => Gates.Named(name, [.. Radians(turns, name), Math.PI / 2])),
            _ => null,
        };

    private static double[] Radians(double[] turns, string name)
    {
        foreach (double angle in turns.Where(angle => Math.Abs(angle) > 1))
        {
            throw QasmError.Invalid(
                Invariant(
                    $"The opaque gate {Excerpt.Of(name)} is IonQ's, whose angles are in turns from -1 to 1, and is "
                        + $"given {angle}. If that is in radians, remove the opaque declaration."
                )
            );
        }

        return Array.ConvertAll(turns, angle => angle * Math.Tau);
    }

    /// <summary>The primitives of hqslib1.inc. Its other gates are those of qelib1.inc.</summary>
    private static Callable? Quantinuum(string name) =>
        name switch
        {
            "U1q" => new(2, angles => Gates.Named("r", angles)),
            "Rz" => new(1, angles => Gates.Named("rz", angles)),
            "RZZ" => new(1, angles => Gates.Named("rzz", angles)),
            "ZZ" => new(0, _ => Gates.Named("rzz", Math.PI / 2)),
            "Rxxyyzz" => new(3, Interaction),
            _ => null,
        };

    /// <summary>exp(−i (α XX + β YY + γ ZZ) / 2)</summary>
    private static Gate Interaction(double[] angles)
    {
        string[] factors = ["rxx", "ryy", "rzz"];
        return Gate.Defined(
            "Rxxyyzz",
            angles,
            2,
            [.. factors.Select((name, i) => new Operation(Gates.Named(name, angles[i]), [0, 1]))]
        );
    }

    [GeneratedRegex("_[0-9]+$")]
    private static partial Regex InstanceSuffix();
}

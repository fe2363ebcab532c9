using System.Collections.Concurrent;

namespace QFidelity.Tests.Support;

/// <summary>One target of every form, by name, shared so that each is designed for once.</summary>
internal static class Specimens
{
    private static readonly ConcurrentDictionary<string, Pvm> Made = [];

    public static Pvm Get(string name) => Made.GetOrAdd(name, _ => name switch
            {
                "Bell" => Catalogue.Bell(),
                "Ejm" => Catalogue.Ejm(Math.PI / 3),
                "Ejm 0" => Catalogue.Ejm(0),
                "Readout" => Catalogue.Computational(1),
                "Sic" => Catalogue.Sic(),
                "Ghz 3" => Catalogue.Ghz(3),
                "Ghz 5" => Catalogue.Ghz(5),
                "Ghz 8" => Catalogue.Ghz(8),
                "Random 3" => Catalogue.Random(3, 1, Work.Silent),
                "Random 5" => Catalogue.Random(5, 1, Work.Silent),
                "Two EJMs" => Catalogue.Join([Get("Ejm"), Get("Ejm 0")]),
                "EJM and GHZ" => Catalogue.Join([Get("Ghz 3"), Get("Ejm")]),
                "ZZ through an ancilla" => SyndromeCircuits.Of("ZZ"),
                "Five-qubit code" => SyndromeCircuits.Of(SyndromeCircuits.FiveQubitCode),
                "Signed checks" => Simulated.Stabilizers("-YYIZX", "ZZZII", "-IIIYY"),
                "Repeated checks" => SyndromeCircuits.Of("ZZIII", "XXXXI", "ZZIII"),
                "Z checks" => Simulated.Stabilizers("ZZIII", "-IIZZZ"),
                "Unequal ranks" => Simulated.Gated(3, "ccx q[0], q[1], q[2];", [2], [2]),
                "Unread qubits" => Simulated.Gated(5, "cx q[0], q[1]; t q[0]; h q[0]; ry(0.4) q[1]; h q[4];", [1, 0]),
                _ => throw new ArgumentException($"There is no specimen '{name}'."),
            });
}

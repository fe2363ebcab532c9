using CsCheck;

namespace QFidelity.Tests.Properties;

/// <summary>Random targets, devices and options, small enough to check by brute force.</summary>
internal static class Generators
{
    public static Gen<int> Seeds { get; } = Gen.Int[0, 1_000_000];

    /// <summary>Text that a careless writer would break on.</summary>
    public static Gen<string> Labels { get; } =
        Gen.String[Gen.Char["aZ9 _\"'\\/<>&,;{}\n\tθ⟩"], 0, 12].Select(text => $"x{text}");

    /// <summary>Targets whose outcomes each stand for one state.</summary>
    public static Gen<Pvm> Bases { get; } =
        Gen.OneOf(
            Gen.Double[0, Math.PI / 2].Select(Catalogue.Ejm),
            Gen.Select(Gen.Int[1, 3], Seeds, (qubits, seed) => Catalogue.Random(qubits, seed, Work.Silent)),
            Gen.Select(Gen.Int[2, 3], Seeds, Gen.Bool, (qubits, seed, clifford) =>
                Simulated.RandomCircuit(new Random(seed), qubits, qubits, clifford)
            )
        );

    /// <summary>Also checks, circuits that read only some qubits, and products, on up to four qubits.</summary>
    public static Gen<Pvm> Targets { get; } =
        Gen.OneOf(
            Bases,
            Gen.Select(Gen.Int[2, 4], Gen.Int[1, 4], Seeds, Checks),
            Gen.Select(Gen.Int[2, 4], Gen.Int[1, 2], Seeds, Gen.Bool, (qubits, bits, seed, clifford) =>
                Simulated.RandomCircuit(new Random(seed), qubits, bits, clifford)
            ),
            Gen.Select(Gen.Double[0, Math.PI / 2], Seeds, (theta, seed) =>
                Catalogue.Join([Catalogue.Random(1, seed, Work.Silent), Catalogue.Ejm(theta)])
            )
        );

    /// <summary>Targets on two qubits that are judged by the state that they leave, too.</summary>
    public static Gen<Pvm> KeptTargets { get; } =
        Gen.Select(Gen.Int[1, 2], Seeds, Gen.Bool, (bits, seed, clifford) =>
            Catalogue.Keeping(Simulated.RandomCircuit(new Random(seed), qubits: 2, bits, clifford), null, Work.Silent)
        );

    /// <summary>Noise that any target takes.</summary>
    public static Gen<Noise> Noises { get; } =
        Gen.Double[0, 0.2]
            .Array[6]
            .Select(values => new Noise
            {
                PreparationError = [values[0]],
                Misalignment = values[1],
                AmplitudeDamping = values[2],
                Dephasing = values[3],
                ReadoutError = [values[4], values[5]],
            });

    /// <summary>A target, on a device with familiar noise or with effects that have nothing to do with it.</summary>
    public static Gen<SimulatedDevice> Devices { get; } =
        Gen.OneOf(
            Gen.Select(KeptTargets, Noises, Simulated.Device),
            Gen.Select(Targets, Noises, Simulated.Device),
            Gen.Select(Targets, Seeds, CountTables.RandomDevice)
        );

    /// <summary>A device that often gives no outcome.</summary>
    public static Gen<SimulatedDevice> LossyDevices { get; } =
        Gen.Select(Bases, Gen.Double[0.01, 0.3], (target, loss) =>
            Simulated.Device(target, new Noise { Loss = [loss] })
        );

    /// <summary>A quick run or plan, with or without a limit on its settings.</summary>
    public static Gen<PlanOptions> Options { get; } =
        Gen.Select(
            Gen.Double[0.2, 0.4],
            Gen.Double[0.6, 0.99],
            Gen.Long,
            Gen.Int[3, 30].Nullable(0.6),
            (precision, confidence, seed, settings) =>
                new PlanOptions
                {
                    Accuracy = new(precision, confidence),
                    Seed = seed,
                    MaxSettings = settings,
                }
        );

    private static Pvm Checks(int qubits, int count, int seed) =>
        Simulated.Stabilizers(Examples.RandomGenerators(new Random(seed), qubits, Math.Min(count, qubits)));
}

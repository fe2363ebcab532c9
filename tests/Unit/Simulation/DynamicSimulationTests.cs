using System.Text.Json;
using static QFidelity.Tests.Support.DynamicSamples;
using static QFidelity.Tests.Support.Simulated;

namespace QFidelity.Tests.Simulation;

/// <summary>Circuits with mid-circuit measurements, resets and conditions, beside a density matrix.</summary>
public class DynamicSimulationTests
{
    private const string ActiveReset =
        "cx q[0],q[2]; c[0] = measure q[2]; if (c[0]) x q[2]; cx q[1],q[2]; c[1] = measure q[2];";

    private static readonly Dictionary<string, Func<Pvm>> Targets = new()
    {
        ["teleportation"] = () => Keeping(Qasm(3, 2, Teleport), [1, 2], [2]),
        ["two checks through one ancilla"] = () => Keeping(Qasm(3, 2, BellChecks), [2]),
        ["the same, by outcomes"] = () => Judged(Qasm(3, 2, BellChecks), [2]),
        ["a reset by feed-forward, by outcomes"] = () => Judged(Qasm(3, 2, ActiveReset), [2]),
        ["a tilted check with swapped outputs"] = () =>
            Keeping(Qasm(3, 1, "ry(0.7) q[0]; cx q[0],q[2]; cx q[1],q[2]; c[0] = measure q[2];"), [2], [1, 0]),
        ["a repeated readout beside another"] = () =>
            Keeping(Qasm(2, 3, "h q[1]; c[2] = measure q[1]; c[1] = measure q[0]; c[0] = measure q[1];"), []),
    };

    private static readonly Noise Symmetric = new()
    {
        Dephasing = 0.04,
        Depolarizing = 0.06,
        GateError = 0.03,
        ReadoutError = [0.05],
    };

    public static TheoryData<string> Names => [.. Targets.Keys];

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 10)];

    [Theory]
    [MemberData(nameof(Names))]
    public void Chances_shots_and_fidelity_agree_with_a_density_matrix(string name)
    {
        Pvm target = Targets[name]();
        var random = new Random(1);
        Noise withFinal = AllNoise with { FinalReadoutError = target.KeepsState ? [0.03] : null };
        foreach (Noise noise in (Noise[])[new(), new() { ReadoutError = [0.02, 0.2] }, OnlyPauli, withFinal])
        {
            SimulatedDevice device = Device(target, noise);
            Assert.Equal(DynamicDensityMatrix.Fidelity(target, noise), device.ExactFidelity!.Value, 1e-9);
            foreach (SettingKey key in Enumerable.Range(0, 4).Select(_ => RandomKey(random, target)))
            {
                double[] chances = DynamicDensityMatrix.Chances(target, noise, key);
                AssertClose(chances, device.Chances(key));
                AssertDrawnFrom(chances, device.Run([new Setting(target, 1, key, 1L << 50)])[0]);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Every_engine_runs_a_random_circuit_as_a_density_matrix_does(int seed)
    {
        var random = new Random(seed);
        bool clifford = seed % 5 != 0;
        Pvm target = seed % 2 == 0 ? Targets["two checks through one ancilla"]() : Targets["teleportation"]();
        Noise noise = (OnlyPauli with { Depolarizing = 0, FinalReadoutError = [0.02] }).Running(
            DynamicSamples.Random(random, 4, 2, clifford)
        );
        Piece piece = Assert.Single(PieceSplitter.Split(target, noise, target, Work.Silent));
        Assert.Equal(clifford, piece.IsClifford);

        var table = new TableEngine(piece);
        Assert.Equal(
            DynamicDensityMatrix.Fidelity(target, noise.OfDeviceAlone),
            Device(target, noise).ExactFidelity!.Value,
            1e-9
        );
        foreach (SettingKey key in Enumerable.Range(0, 3).Select(_ => RandomKey(random, target)))
        {
            AssertClose(
                DynamicDensityMatrix.Chances(target, noise, key),
                table.Chances(new(key.Preparation, key.Readout), Work.Silent)
            );
            foreach (Input input in (Input[])[new(key.Preparation, key.Readout), new(State: null, key.Readout)])
            {
                double[] chances = table.Chances(input, Work.Silent);
                var stream = new SeededRandom(seed, RandomStream.Device);
                AssertDrawnFrom(chances, new StateEngine(piece).Prepare(input, stream, Work.Silent)(1500));
                if (!clifford)
                    continue;

                var engine = new CliffordEngine(piece);
                AssertDrawnFrom(chances, engine.Prepare(input, stream, Work.Silent)(20_000));
                AssertDrawnFrom(
                    chances,
                    Enumerable.Range(0, 5000).SelectMany(_ => engine.Prepare(input, stream, Work.Silent)(1))
                );
            }
        }
    }

    [Theory]
    [InlineData("teleportation", Teleport)]
    [InlineData("teleportation", Teleport + "y q[2];")]
    [InlineData("teleportation", Teleport + "s q[2];")]
    [InlineData("two checks through one ancilla", BellChecks + "x q[0]; x q[1];")]
    [InlineData("two checks through one ancilla", BellChecks + "if (c[1]) z q[0];")]
    [InlineData(
        "two checks through one ancilla",
        "cx q[0],q[1]; h q[0]; c[0] = measure q[0]; c[1] = measure q[1]; id q[2];"
    )]
    [InlineData("the same, by outcomes", "h q[0];" + BellChecks)]
    [InlineData("the same, by outcomes", "y q[0];" + BellChecks)]
    public void Flows_give_the_fidelity_of_one_Clifford_circuit_with_another(string name, string statements)
    {
        Pvm target = Targets[name]();
        Noise noise = Symmetric.Running(Qasm(3, 2, statements));
        var engine = new CliffordEngine(Assert.Single(PieceSplitter.Split(target, noise, target, Work.Silent)));
        Assert.Equal(
            DynamicDensityMatrix.Fidelity(target, noise with { Depolarizing = 0 }),
            engine.Fidelity(isBlind: false, Work.Silent)!.Value,
            1e-9
        );
        Assert.Equal(
            DynamicDensityMatrix.Fidelity(target, noise with { Depolarizing = 1 }),
            engine.Fidelity(isBlind: true, Work.Silent)!.Value,
            1e-9
        );
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Stabilizer_algebra_gives_the_exact_fidelity_or_none(string name)
    {
        Pvm target = Targets[name]();
        foreach (
            Noise noise in (Noise[])[Symmetric, OnlyPauli.OfDeviceAlone, Symmetric with { ReadoutError = [0.02, 0.2] }]
        )
        {
            foreach (
                Piece piece in PieceSplitter.Split(target, noise, target, Work.Silent).Where(piece => piece.IsClifford)
            )
            {
                foreach (bool isBlind in (bool[])[false, true])
                {
                    double exact = new TableEngine(piece).Fidelity(isBlind, Work.Silent)!.Value;
                    double? found = new CliffordEngine(piece).Fidelity(isBlind, Work.Silent);
                    Assert.Equal(exact, noise == Symmetric ? found!.Value : found ?? exact, 1e-9);
                }
            }
        }
    }

    [Fact]
    public void A_large_round_leaves_its_data_in_the_state_that_it_reports()
    {
        // Any axes on the inputs; the outputs are read along X or Z, where each check of that kind must read its bit.
        Pvm target = KeptSurfaceCodeRound(13);
        string[] checks = [.. SyndromeCircuits.SurfaceCode(13)];
        var random = new Random(1);
        Setting[] settings =
        [
            .. Enumerable
                .Range(1, 40)
                .Select(id => new Setting(
                    target,
                    id,
                    SettingKey.Parse($"{RandomPreparation(random, 169)} {new string("XZ"[id % 2], 169)}"),
                    1 + id % 3
                )),
        ];
        foreach (var (setting, answer) in settings.Zip(Device(target, new()).Run(settings)))
        {
            Preparation state = setting.Key.Preparation;
            foreach (
                var (outcome, (bit, check)) in answer.SelectMany(
                    _ => checks.Index(),
                    (count, check) => (count.Outcome, check)
                )
            )
            {
                var pauli = PauliString.FromLetters(check);
                if (check.Contains(setting.Key.Readout!.Axes[0]))
                    Assert.Equal(outcome.Bits[bit], Bits.Dot(pauli.Support, outcome.Final.Words));
                if (Bits.Ones(pauli.Support).All(qubit => state.Axes[qubit] == check[qubit]))
                    Assert.Equal(outcome.Bits[bit], state.Eigenvalue(pauli) < 0);
            }
        }

        Assert.Equal(
            Math.Pow(0.998, 168),
            Device(target, new() { ReadoutError = [0.001, 0.003] }).ExactFidelity!.Value,
            1e-12
        );
        Assert.Null(Device(target, new() { GateError = 1e-3 }).ExactFidelity);
    }

    [Fact]
    public void A_basis_that_keeps_its_state_is_projected_on()
    {
        Pvm basis = Catalogue.Random(2, 1, Work.Silent);
        var target = new Pvm("Kept", [KeepingSource.Projecting(basis.Sources[0], null, Work.Silent)]);
        Assert.Equal(1, Device(target, new()).ExactFidelity!.Value, 1e-12);

        // The state that is left is that of the true outcome, so a shot is right only if nothing is misread.
        Noise turned = new() { Misalignment = 0.4, AmplitudeDamping = 0.1 };
        Assert.Equal(
            0.81 * DensityMatrix.Fidelity(basis, turned),
            Device(target, turned with { ReadoutError = [0.1] }).ExactFidelity!.Value,
            1e-9
        );
    }

    [Fact]
    public void A_device_that_keeps_its_state_also_answers_for_its_outcomes_alone()
    {
        SimulatedDevice device = Device(Targets["two checks through one ancilla"](), AllNoise.OfDeviceAlone);
        Pvm outcomes = Targets["the same, by outcomes"]();
        foreach (string preparation in (string[])["X+Y-", "psi:10"])
            AssertDrawnFrom(
                Device(outcomes, AllNoise.OfDeviceAlone).Chances(preparation),
                device.Counts(preparation, 1L << 40, target: outcomes)
            );
        Refusal.Of(
            ErrorId.QubitMismatch,
            () => Device(outcomes, new()).CheckFits(device.SimulatedTarget),
            "-KeepsState"
        );
    }

    [SkippableFact]
    public void The_reference_circuits_have_their_fidelities()
    {
        using var values = JsonDocument.Parse(File.ReadAllText(Analyser("values.json")));
        foreach (JsonElement entry in values.RootElement.GetProperty("keepsState").EnumerateArray())
        {
            int[] Listed(string name) => entry.GetProperty(name).Deserialize<int[]>()!;
            Pvm target = Keeping(Read(entry.GetProperty("circuit").GetString()!), Listed("ancilla"), Listed("output"));
            var noise = new Noise();
            foreach (JsonProperty given in entry.GetProperty("noise").EnumerateObject())
            {
                double[] chances =
                    given.Value.ValueKind == JsonValueKind.Array
                        ? given.Value.Deserialize<double[]>()!
                        : [given.Value.GetDouble()];
                noise = NoiseTerm.All.SingleOrDefault(term => term.Name == given.Name)?.With(noise, chances[0])
                    ?? noise with
                    {
                        ReadoutError = chances,
                    };
            }

            if (entry.TryGetProperty("device", out JsonElement other))
                noise = noise.Running(Read(other.GetString()!));
            Assert.Equal(entry.GetProperty("fidelity").GetDouble(), Device(target, noise).ExactFidelity!.Value, 1e-9);
        }
    }

    [SkippableFact]
    public void A_round_from_Stim_has_the_fidelities_that_Stim_samples()
    {
        using var values = JsonDocument.Parse(File.ReadAllText(Analyser("surface.json")));
        JsonElement entry = values.RootElement[0];
        DynamicCircuit round = Read(entry.GetProperty("file").GetString()!, repeatBlock: true);
        double shots = entry.GetProperty("sampledShots").GetDouble();
        foreach (
            var (target, name) in new[] { (Keeping(round, []), "fidelity"), (Judged(round, []), "outcomeFidelity") }
        )
            AssertRate(
                Device(target, new Noise().Running(round)).ExactFidelity!.Value,
                shots * entry.GetProperty(name).GetDouble(),
                shots
            );
    }

    private static string Analyser(string name) => Repository.Shared($"reference/analysers/{name}");

    private static DynamicCircuit Read(string name, bool repeatBlock = false) =>
        CircuitFile.Read(Analyser(name), repeatBlock, Work.Silent);
}

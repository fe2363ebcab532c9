using System.Numerics;
using System.Text.Json;
using static QFidelity.Tests.Support.Simulated;

namespace QFidelity.Tests.Simulation;

public class ExactSimulationTests
{
    private static readonly Dictionary<string, Func<Pvm>> Targets = new()
    {
        ["EJM"] = () => Catalogue.Ejm(0.9),
        ["GHZ"] = () => Catalogue.Ghz(4),
        ["ZZ through an ancilla"] = () => SyndromeCircuits.Of("ZZ"),
        ["dependent checks"] = () => SyndromeCircuits.Of("ZZI", "IZZ", "ZIZ"),
        ["checks whose product is negative"] = () =>
            Gated(4, "cx q[0],q[2]; cx q[1],q[2]; cx q[0],q[3]; cx q[1],q[3]; x q[3];", [2, 3], [2, 3]),
        ["five-qubit code"] = () => Stabilizers([.. SyndromeCircuits.FiveQubitCode]),
        ["signed generators that fall apart"] = () => Stabilizers("IYIX", "-ZIII", "IZIZ"),
        ["product"] = () => Catalogue.Join([Catalogue.Ejm(0), SyndromeCircuits.Of("X"), Catalogue.Computational(1)]),
        ["interleaved blocks and an unread one"] = () =>
            Gated(5, "cx q[0],q[3]; t q[0]; h q[0]; cx q[4],q[1]; h q[4]; t q[2];", [4, 0, 1, 3]),
        ["a bit that only an ancilla decides"] = () =>
            Catalogue.Join([Catalogue.Ejm(1), Gated(2, "t q[0]; x q[1];", [1, 0], [1])]),
        ["unread gates on an ancilla"] = () => Catalogue.Join([Catalogue.Ghz(4), Gated(2, "t q[1];", [0], [1])]),
        ["Toffoli"] = () => Gated(3, "h q[0]; ccx q[2],q[0],q[1]; h q[2];"),
    };

    public static TheoryData<string> Names => [.. Targets.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Chances_and_fidelity_agree_with_a_density_matrix(string name)
    {
        var (target, random) = (Targets[name](), new Random(1));
        Noise certain = new()
        {
            Dephasing = 0.9,
            GateError = 1,
            SingleQubitGateError = 0.8,
            ReadoutError = [1, 0.2],
        };
        foreach (
            Noise noise in (Noise[])
                [
                    OnlyPauli,
                    AllNoise,
                    OnlyPauli.WithoutGateNoise(),
                    AllNoise.WithoutGateNoise(),
                    certain,
                    new() { Dephasing = 0.5 },
                ]
        )
        {
            var device = Device(target, noise);
            Assert.Equal(DensityMatrix.Fidelity(target, noise), device.ExactFidelity!.Value, 1e-9);
            foreach (string preparation in Enumerable.Range(0, 2).Select(_ => RandomPreparation(random, target.Qubits)))
                AssertClose(DensityMatrix.Chances(target, noise, preparation), device.Chances(preparation));
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Shots_follow_the_chances_whether_few_or_many(string name)
    {
        Pvm target = Targets[name]();
        string preparation = RandomPreparation(new Random(2), target.Qubits);
        var device = Device(target, OnlyPauli);
        AssertDrawnFrom(device.Chances(preparation), device.Counts(preparation, 1, settings: 4000));
        AssertDrawnFrom(device.Chances(preparation), device.Counts(preparation, 10_000_000_000_000_000));
    }

    [Fact]
    public void The_five_qubit_code_through_ancillas_agrees_with_a_density_matrix()
    {
        Pvm target = SyndromeCircuits.Of(SyndromeCircuits.FiveQubitCode);
        AssertClose(
            DensityMatrix.Chances(target, OnlyPauli, "X+Z-Z+X+Y-"),
            Device(target, OnlyPauli).Chances("X+Z-Z+X+Y-")
        );
    }

    [Fact]
    public void A_basis_without_a_circuit_takes_every_other_noise()
    {
        var (target, noise) = (
            Catalogue.Random(3, 5, Work.Silent),
            AllNoise.WithoutGateNoise() with
            {
                PreparationError = [0.1, 0, 0.3],
            }
        );
        AssertClose(DensityMatrix.Chances(target, noise, "Y-X+Z-"), Device(target, noise).Chances("Y-X+Z-"));
        Assert.Equal(DensityMatrix.Fidelity(target, noise), Device(target, noise).ExactFidelity!.Value, 1e-9);
    }

    [Fact]
    public void A_perfect_device_never_gives_an_impossible_outcome()
    {
        const long Shots = 1_000_000_000_000_000_000;
        Assert.Equal(
            [new(Outcome.Parse("101"), Shots)],
            Device(Catalogue.Random(3, 1, Work.Silent), new()).Counts("psi:101", Shots)
        );
    }

    [Fact]
    public void An_explicit_povm_is_the_whole_measurement()
    {
        // The effects (I ± 0.8 Y) / 2 against a measurement of Y.
        Complex[][] Effect(double sign) =>
            [
                [0.5, new(0, -0.4 * sign)],
                [new(0, 0.4 * sign), 0.5],
            ];
        var device = Device(
            Stabilizers("Y"),
            new() { Povm = Povm.From([Effect(1), Effect(-1)], Work.Silent), PreparationError = [0.25] }
        );
        Assert.Equal(0.9, device.ExactFidelity!.Value, 1e-12);
        AssertClose([0.3, 0.7], device.Chances("Y-"));
    }

    [Fact]
    public void A_povm_may_link_the_blocks_of_a_product()
    {
        Complex[][][] bell =
        [
            .. Catalogue
                .Bell()
                .Form.ToDense()
                .Projectors.Select(basis =>
                    basis[0]
                        .Select(row => basis[0].Select(column => row * Complex.Conjugate(column)).ToArray())
                        .ToArray()
                ),
        ];
        var device = Device(Catalogue.Computational(2), new() { Povm = Povm.From(bell, Work.Silent) });
        AssertClose([0.5, 0.5, 0, 0], device.Chances("X+X+"));
        Assert.Equal(0.25, device.ExactFidelity!.Value, 1e-12);
    }

    [SkippableFact]
    public void The_reference_fidelities_and_confusion_matrices_agree()
    {
        using var values = JsonDocument.Parse(File.ReadAllText(Repository.Shared("reference/values.json")));
        foreach (JsonElement entry in values.RootElement.GetProperty("devices").EnumerateArray())
        {
            Pvm target = entry.GetProperty("target").TryGetProperty("Theta", out var theta)
                ? Catalogue.Ejm(theta.GetDouble())
                : Catalogue.Bell();
            var device = Device(target, entry.GetProperty("noise").Deserialize<Noise>()!);
            Assert.Equal(entry.GetProperty("exactFidelity").GetDouble(), device.ExactFidelity!.Value, 1e-9);
            foreach (var (outcome, row) in entry.GetProperty("confusion").Deserialize<double[][]>()!.Index())
                AssertClose(row, device.Chances("psi:" + Bits.Text(outcome, 2)));
        }
    }

    [SkippableFact]
    public void A_real_calibration_gives_the_reference_fidelity()
    {
        var device = Device(
            Catalogue.Bell(),
            new() { Calibration = IbmCalibration.Read(Repository.Shared("data/calibration/props_manila.json")) }
        );
        Assert.Equal(0.9352702159212, device.ExactFidelity!.Value, 1e-9);
        Assert.Equal("Calibration props_manila.json on qubits 0, 1", device.Noise);
    }
}

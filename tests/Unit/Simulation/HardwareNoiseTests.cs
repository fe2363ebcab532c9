using static QFidelity.Tests.Support.DynamicSamples;
using static QFidelity.Tests.Support.Simulated;

namespace QFidelity.Tests.Simulation;

/// <summary>Coherent errors of gates, and readout errors that differ between bits or link them.</summary>
public class HardwareNoiseTests
{
    private const string Read = "c[0] = measure q[0]; c[1] = measure q[1]; c[2] = measure q[2];";

    [Theory]
    [InlineData(0.1)]
    [InlineData(-0.07)]
    public void Over_rotation_is_the_circuit_with_each_angle_scaled(double excess)
    {
        Pvm target = Judged(Scaled(1), []);
        AssertSame(
            target,
            new Noise { GateError = 0.02 }.Running(Scaled(1 + excess)),
            new() { GateError = 0.02, OverRotation = excess }
        );

        static DynamicCircuit Scaled(double by)
        {
            string power = by == 1 ? "" : FormattableString.Invariant($"pow({by}) @");
            string turns = FormattableString.Invariant($"rx({0.8 * by}) q[0]; rzz({-1.1 * by}) q[1],q[2];");
            return Qasm(
                3,
                3,
                $"{power} h q[1]; {turns} {power} cx q[0],q[1]; {power} sx q[2]; {power} cz q[2],q[0]; "
                    + $"{power} h q[0]; {Read}"
            );
        }
    }

    [Fact]
    public void A_stray_zz_follows_each_gate_on_two_qubits()
    {
        Pvm target = Keeping(Qasm(3, 2, BellChecks), [2]);
        string written = System.Text.RegularExpressions.Regex.Replace(
            BellChecks,
            "cx ([^;]*);",
            "cx $1; rzz(0.25) $1;"
        );
        AssertSame(
            target,
            new Noise { Dephasing = 0.03 }.Running(Qasm(3, 2, written)),
            new() { Dephasing = 0.03, StrayZZ = 0.25 }
        );
    }

    [Theory]
    [InlineData("h q[0]; t q[1]; h q[1]; cx q[1],q[2];")]
    [InlineData("cx q[0],q[1]; cx q[0],q[2]; h q[0];")]
    public void Readout_errors_may_differ_between_bits_and_link_neighbours(string gates)
    {
        Pvm target = Judged(Qasm(3, 3, gates + Read), []);
        Noise perBit = new()
        {
            Dephasing = 0.02,
            Depolarizing = 0.1,
            ReadoutErrorPerBit =
            [
                [0.01],
                [0.02, 0.2],
                [0.1, 0],
            ],
        };
        foreach (
            Noise noise in (Noise[])
                [
                    perBit,
                    perBit with
                    {
                        CorrelatedReadoutError = 0.07,
                    },
                    new() { CorrelatedReadoutError = 0.07, GateError = 0.05 },
                ]
        )
            AssertSame(target, noise, noise);
    }

    [Fact]
    public void Flips_of_neighbours_reach_a_large_stabilizer_target()
    {
        // No set of neighbouring pairs cancels, so a shot is right only if no pair flips.
        Noise noise = new() { CorrelatedReadoutError = 0.01 };
        Assert.Equal(Math.Pow(0.99, 17), Device(Catalogue.Ghz(18), noise).ExactFidelity!.Value, 1e-12);

        var counts = Device(Catalogue.Computational(100), noise).Counts("psi:" + new string('0', 100), 20_000);
        Assert.All(counts, count => Assert.True(int.IsEvenInteger(count.Outcome.Bits.CountOnes())));
        AssertRate(Math.Pow(0.99, 99), counts.Single(count => count.Outcome.Bits.CountOnes() == 0).Shots, 20_000);
    }

    [Fact]
    public void Noise_that_does_not_suit_the_target_is_refused_by_name()
    {
        Pvm bell = Catalogue.Bell();
        Pvm teleport = Keeping(Qasm(3, 2, Teleport), [1, 2], [2]);
        Refuses(
            ErrorId.QubitMismatch,
            bell,
            new()
            {
                ReadoutErrorPerBit =
                [
                    [0.1],
                ],
            },
            "1 entries",
            "2 outcome bits"
        );
        Refuses(
            ErrorId.InvalidArgument,
            bell,
            new()
            {
                ReadoutErrorPerBit =
                [
                    [0.1],
                    [0, 0, 0],
                ],
            },
            "Bit 1",
            "3 values"
        );
        Refuses(
            ErrorId.InvalidArgument,
            bell,
            new()
            {
                ReadoutErrorPerBit =
                [
                    [0.1],
                    [2],
                ],
            },
            "-ReadoutErrorPerBit is 2"
        );
        Refuses(
            ErrorId.InvalidArgument,
            bell,
            new()
            {
                ReadoutErrorPerBit =
                [
                    [0.1],
                    [0],
                ],
                ReadoutError = [0.1],
            },
            "both"
        );
        Refuses(ErrorId.InvalidArgument, bell, new() { OverRotation = double.NaN }, "-OverRotation");
        Refuses(ErrorId.InvalidArgument, bell, new() { FinalReadoutError = [0.1] }, "-KeepsState");
        Refuses(ErrorId.QubitMismatch, teleport, new() { FinalReadoutError = [0.1, 0.1] }, "2 values");
        Refuses(ErrorId.UnsupportedNoise, teleport, new() { CorrelatedReadoutError = 0.1 }, "'if'");
        Refuses(ErrorId.UnsupportedNoise, Catalogue.Sic(), new() { StrayZZ = 0.1 }, "-StrayZZ", "no circuit");
        Refuses(
            ErrorId.UnsupportedNoise,
            Catalogue.Ghz(12),
            new() { OverRotation = 0.1 },
            "-OverRotation",
            "12 qubits"
        );
    }

    /// <summary>The simulator under one noise agrees with a density matrix under another.</summary>
    private static void AssertSame(Pvm target, Noise forMatrix, Noise forSimulator)
    {
        SimulatedDevice device = Device(target, forSimulator);
        Assert.Equal(DynamicDensityMatrix.Fidelity(target, forMatrix), device.ExactFidelity!.Value, 1e-9);
        Assert.InRange(device.ExactFidelity.Value, 0.1, 0.999);
        var random = new Random(1);
        foreach (SettingKey key in Enumerable.Range(0, 5).Select(_ => RandomKey(random, target)))
            AssertClose(DynamicDensityMatrix.Chances(target, forMatrix, key), device.Chances(key));
    }

    private static void Refuses(ErrorId id, Pvm target, Noise noise, params string[] fragments) =>
        Refusal.Of(id, () => Device(target, noise), fragments);
}

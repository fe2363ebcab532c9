using System.Numerics;
using static QFidelity.Tests.Support.Simulated;

namespace QFidelity.Tests.Simulation;

public class DeviceJsonTests
{
    private static readonly Dictionary<string, Func<SimulatedDevice>> Samples = new()
    {
        ["device-noise.v1.json"] = () => Device(Catalogue.Ejm(0.5), AllNoise with { PreparationError = [0.01, 0.02] }),
        ["device-calibration.v1.json"] = () => Device(Catalogue.Bell(), Calibrated with { PhysicalQubits = [2, 1] }),
        ["device-povm.v1.json"] = () =>
            Device(Stabilizers("XY"), new() { Povm = Povm.From([Effect(1), Effect(-1)], Work.Silent) }),
        ["device-circuit.v2.json"] = () =>
            Device(
                Catalogue.Bell().Announcing(["Psi+", "Psi-"]),
                new Noise
                {
                    Loss = [0.1, 0.2],
                    Visibility = 0.9,
                    OverRotation = 0.02,
                    StrayZZ = 0.1,
                    CorrelatedReadoutError = 0.01,
                    ReadoutErrorPerBit =
                    [
                        [0.01],
                        [0.02, 0.06],
                    ],
                }.Running(
                    StimReader.Read(
                        "CX 0 1\nDEPOLARIZE2(0.03) 0 1\nH 0\nM(0.01) 0 1",
                        "bell.stim",
                        repeatBlock: false,
                        default
                    )
                )
            ),
    };

    public static TheoryData<string> Names => [.. Samples.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_device_reads_back_now_and_from_its_first_stored_form(string name)
    {
        SimulatedDevice device = Samples[name]();
        foreach (SimulatedDevice copy in new[] { DeviceJson.Write(device).ToJsonString(), Stored(name) }.Select(Read))
        {
            Assert.Equal(device.ToString(), copy.ToString());
            AssertClose(device.Chances("X+Y-"), copy.Chances("X+Y-"));
            Assert.Equal(device.Counts("X-Y-", 1000), copy.Counts("X-Y-", 1000));
        }
    }

    [Theory]
    [InlineData("device-noise.v1.json", "\"Dephasing\"", "\"Leakage\"", ErrorId.InvalidFile, "Update QFidelity")]
    [InlineData("device-noise.v1.json", "0.07", "7", ErrorId.InvalidFile, "noise.ReadoutError[1]")]
    [InlineData("device-noise.v1.json", "0.06", "6", ErrorId.InvalidArgument, "-Depolarizing")]
    [InlineData("device-noise.v1.json", "qfidelity-device", "qfidelity-plan", ErrorId.InvalidFile, "'device'")]
    [InlineData(
        "device-calibration.v1.json",
        "\"steps\": [",
        "\"steps\": [0,",
        ErrorId.InvalidFile,
        "one for each gate"
    )]
    [InlineData("device-povm.v1.json", "\"Povm\": [", "\"Povm\": [[],", ErrorId.InvalidTarget, "0 rows")]
    public void Damage_is_refused_with_its_place(
        string name,
        string original,
        string damaged,
        ErrorId id,
        string fragment
    ) =>
        Refusal.Of(
            id,
            () => Read(Stored(name).Replace(original, damaged, StringComparison.Ordinal)),
            "stored.json",
            fragment
        );

    [Fact]
    public void Circuits_loss_and_hardware_noise_read_back()
    {
        DynamicCircuit run = DynamicSamples.Random(new Random(1), 4, 2, clifford: false);
        Pvm teleport = DynamicSamples.Keeping(DynamicSamples.Qasm(3, 2, DynamicSamples.Teleport), [1, 2], [2]);
        Noise hardware = new()
        {
            OverRotation = -0.02,
            StrayZZ = 0.1,
            ReadoutErrorPerBit =
            [
                [0.01],
                [0.02, 0.1],
            ],
            Loss = [0.1],
        };
        SimulatedDevice[] devices =
        [
            Device(teleport, hardware.Running(run) with { FinalReadoutError = [0.04] }),
            Device(teleport, Calibrated),
            Device(Catalogue.Bell(), hardware with { Visibility = 0.9, CorrelatedReadoutError = 0.03 }),
            Device(
                Stabilizers("XY"),
                new() { Povm = LossyEffects.From([Effect(1), Scaled(Effect(-1), 0.5)], Stabilizers("XY"), Work.Silent) }
            ),
        ];
        foreach (SimulatedDevice device in devices)
        {
            SimulatedDevice copy = Read(DeviceJson.Write(device).ToJsonString());
            SettingKey key = DynamicSamples.RandomKey(new Random(1), device.SimulatedTarget);
            Assert.Equal(device.ToString(), copy.ToString());
            AssertClose(device.Chances(key), copy.Chances(key));
            Assert.Equal(device.ExactSuccessProbability!.Value, copy.ExactSuccessProbability!.Value, 1e-12);
        }

        static Complex[][] Scaled(Complex[][] rows, double factor) =>
            [.. rows.Select(row => row.Select(entry => factor * entry).ToArray())];
    }

    /// <summary>(I ± 0.8 XY) / 2.</summary>
    private static Complex[][] Effect(double sign)
    {
        var turn = new Complex(0, 0.4 * sign);
        return
        [
            [0.5, 0, 0, -turn],
            [0, 0.5, turn, 0],
            [0, -turn, 0.5, 0],
            [turn, 0, 0, 0.5],
        ];
    }

    private static string Stored(string name) => File.ReadAllText(Repository.Stored(name));

    private static SimulatedDevice Read(string text) => StoredJson.Parse(text, DeviceJson.Read);
}

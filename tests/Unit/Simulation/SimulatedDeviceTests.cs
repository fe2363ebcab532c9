using static QFidelity.Tests.Support.Simulated;

namespace QFidelity.Tests.Simulation;

public class SimulatedDeviceTests
{
    private static Povm Trivial =>
        Povm.From(
            [
                [
                    [1, 0],
                    [0, 0],
                ],
                [
                    [0, 0],
                    [0, 1],
                ],
            ],
            Work.Silent
        );

    [Fact]
    public void An_answer_depends_only_on_the_seed_and_its_own_setting()
    {
        var random = new Random(1);
        Pvm target = Catalogue.Join([Catalogue.Ejm(1), Catalogue.Ghz(30)]);
        Setting[] settings =
        [
            .. Enumerable
                .Range(1, 300)
                .Select(id => new Setting(target, id, Preparation.Parse(RandomPreparation(random, 32)), 1 + id % 3)),
        ];
        var together = Device(target, OnlyPauli).Run(settings, seed: 7);

        var device = Device(target, OnlyPauli);
        Assert.Equal(together, settings.Reverse().Select(setting => device.Run([setting], seed: 7).Single()).Reverse());
        Assert.NotEqual(together, device.Run(settings, seed: 8));
    }

    [Fact]
    public void A_round_of_many_stretches_is_answered_in_order_on_the_calling_thread()
    {
        var (target, ids, thread) = (Catalogue.Ghz(100), new List<int>(), Environment.CurrentManagedThreadId);
        string preparation = string.Concat(Enumerable.Repeat("Z+", 100));
        List<double> progress = [];
        Device(target, new())
            .Run(
                [
                    .. Enumerable
                        .Range(1, 900)
                        .Select(id => new Setting(target, id, Preparation.Parse(preparation), 200)),
                ],
                1,
                (setting, _) =>
                {
                    Assert.Equal(thread, Environment.CurrentManagedThreadId);
                    ids.Add(setting.Id);
                },
                Work.Silent with
                {
                    Progress = (_, done) => progress.Add(done),
                }
            );
        Assert.Equal(Enumerable.Range(1, 900), ids);
        Assert.NotEmpty(progress);
    }

    [Fact]
    public void Cancellation_stops_a_setting_that_would_take_minutes()
    {
        Pvm target = RandomCircuit(new Random(1), 9, 9, clifford: false);
        using var stop = new CancellationTokenSource(millisecondsDelay: 50);
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Device(target, new() { GateError = 0.5 })
                .Run(
                    [new Setting(target, 1, Preparation.Parse(RandomPreparation(new Random(1), 9)), 1_000_000)],
                    1,
                    (_, _) => { },
                    Work.Silent with
                    {
                        Cancellation = stop.Token,
                    }
                )
        );
    }

    [Fact]
    public void A_calibration_follows_the_physical_qubits_through_ancillas_and_spares_diagonal_gates()
    {
        Pvm target = Gated(3, "h q[1]; s q[0]; cx q[1],q[0]; cx q[1],q[2]; h q[1];", [1], [1]);
        var device = Device(target, Calibrated with { PhysicalQubits = [2, 1, 0] });
        AssertClose([0, 0, 0, 0.004, 0, 0.08, 0.04, 0.004], device.Model.Calibrated!.Steps);
        Assert.Equal([new Misreading(0.03, 0.04)], device.Model.Calibrated.Readouts);
        Assert.Equal(DensityMatrix.Fidelity(target, device.Model), device.ExactFidelity!.Value, 1e-12);
        Assert.Equal("Calibration line.json on qubits 2, 1, 0", device.Noise);
    }

    [Fact]
    public void A_calibration_reaches_each_independent_block()
    {
        Pvm target = Gated(3, "h q[0]; cx q[2],q[1]; sx q[0]; t q[2]; h q[2];", [2, 0, 1]);
        var device = Device(target, Calibrated);
        AssertClose(DensityMatrix.Chances(target, device.Model, "Y+Z-X+"), device.Chances("Y+Z-X+"));
    }

    [Fact]
    public void The_summary_lists_what_is_set()
    {
        Assert.Equal("none", Device(Catalogue.Bell(), new() { ReadoutError = [0] }).Noise);
        Assert.Equal(
            "Dephasing 0.25; ReadoutError 0.01, 0.03",
            Device(Catalogue.Bell(), new() { Dephasing = 0.25, ReadoutError = [0.01, 0.03] }).Noise
        );
    }

    [Theory]
    [InlineData(-0.1)]
    [InlineData(1.1)]
    [InlineData(double.NaN)]
    public void A_chance_out_of_range_is_refused_by_name(double chance)
    {
        foreach (NoiseTerm term in NoiseTerm.All.Where(term => term.Quantity is null))
            Refuses(ErrorId.InvalidArgument, Catalogue.Bell(), term.With(new(), chance), "-" + term.Name);
        Refuses(ErrorId.InvalidArgument, Catalogue.Bell(), new() { ReadoutError = [0, chance] }, "-ReadoutError");
        Refuses(ErrorId.InvalidArgument, Catalogue.Bell(), new() { PreparationError = [chance] }, "-PreparationError");
    }

    [Fact]
    public void Noise_that_contradicts_itself_or_the_target_is_refused()
    {
        Pvm bell = Catalogue.Bell();
        Refuses(ErrorId.InvalidArgument, bell, new() { Misalignment = double.PositiveInfinity }, "-Misalignment");
        Refuses(ErrorId.InvalidArgument, bell, new() { ReadoutError = [0, 0, 0] }, "3 values");
        Refuses(ErrorId.InvalidArgument, bell, new() { PhysicalQubits = [0, 1] }, "-Calibration");
        Refuses(
            ErrorId.InvalidArgument,
            bell,
            Calibrated with
            {
                ReadoutError = [0.1],
            },
            "-Calibration",
            "-ReadoutError"
        );
        Refuses(ErrorId.InvalidArgument, bell, Calibrated with { PhysicalQubits = [1, 1] }, "qubit 1 more than once");
        Refuses(
            ErrorId.InvalidArgument,
            bell,
            Calibrated with
            {
                PhysicalQubits = [0, 2],
            },
            "does not couple qubits 0 and 2"
        );
        Refuses(ErrorId.QubitMismatch, bell, Calibrated with { PhysicalQubits = [0] }, "lists 1", "uses 2");
        Refuses(
            ErrorId.InvalidArgument,
            Stabilizers("Z"),
            new() { Povm = Trivial, Dephasing = 0.1 },
            "-Povm",
            "-Dephasing"
        );
        Refuses(ErrorId.QubitMismatch, bell, new() { Povm = Trivial }, "-Povm acts on 1");
        Refuses(
            ErrorId.InvalidArgument,
            Stabilizers("Z"),
            new()
            {
                Povm = Povm.From(
                    [
                        [
                            [1, 0],
                            [0, 1],
                        ],
                    ],
                    Work.Silent
                ),
            },
            "1 effects",
            "2 outcomes"
        );
    }

    [Fact]
    public void Noise_that_cannot_be_simulated_is_refused_by_name()
    {
        Refuses(
            ErrorId.UnsupportedNoise,
            Catalogue.Sic(),
            new() { SingleQubitGateError = 0.1 },
            "-SingleQubitGateError",
            "no circuit"
        );
        Refuses(
            ErrorId.UnsupportedNoise,
            Catalogue.Ghz(12),
            new() { Dephasing = 0.1, AmplitudeDamping = 0.1 },
            "-AmplitudeDamping",
            "12 qubits",
            "up to 11"
        );
        Refuses(
            ErrorId.UnsupportedNoise,
            SyndromeCircuits.SurfaceCodeRound(3),
            new() { Misalignment = 0.1, GateError = 0.1 },
            "-Misalignment",
            "17 qubits"
        );
        Refuses(ErrorId.UnsupportedNoise, Gated(3, "ccx q[0],q[1],q[2];"), Calibrated, "'ccx'");
    }

    [Fact]
    public void A_target_of_another_size_or_outcome_width_does_not_fit()
    {
        var device = Device(Catalogue.Bell(), new());
        Refusal.Of(ErrorId.QubitMismatch, () => device.CheckFits(Catalogue.Ghz(3)), "3 qubits");
        Refusal.Of(ErrorId.QubitMismatch, () => device.CheckFits(Stabilizers("ZZ")), "1 outcome bits");
    }

    [Fact]
    public void A_round_that_is_out_of_reach_is_refused_before_its_first_answer()
    {
        Pvm ghz = Catalogue.Ghz(100),
            dense = RandomCircuit(new Random(1), 9, 9, clifford: false),
            pairs = Catalogue.Join([.. Enumerable.Repeat(Catalogue.Ejm(0), 50)]);
        Refused(Device(ghz, new()), ghz, RandomPreparation(new Random(1), 100), "2,000,000 shots");
        Refused(Device(dense, new() { GateError = 0.1 }), dense, RandomPreparation(new Random(1), 9), "would fit");
        Refused(Device(ghz, new()), pairs, "psi:" + new string('0', 100), "product inputs");

        static void Refused(Device device, Pvm target, string preparation, string advice) =>
            Refusal.Of(
                ErrorId.LimitExceeded,
                () =>
                    device.Run(
                        [
                            new(target, 1, Preparation.Parse(preparation), 1),
                            new(target, 2, Preparation.Parse(preparation), 1L << 40),
                        ],
                        1,
                        (_, _) => Assert.Fail("A setting ran."),
                        Work.Silent
                    ),
                advice
            );
    }

    private static void Refuses(ErrorId id, Pvm target, Noise noise, params string[] fragments) =>
        Refusal.Of(id, () => Device(target, noise), fragments);
}

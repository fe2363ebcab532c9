using static QFidelity.Tests.Support.Simulated;

namespace QFidelity.Tests.Simulation;

public class LargeSimulationTests
{
    [Fact]
    public void Readout_dephasing_and_depolarizing_have_closed_forms_on_a_thousand_qubits()
    {
        Pvm ghz = Catalogue.Ghz(1000);
        Assert.Equal(Math.Pow(0.9999, 1000), Device(ghz, new() { ReadoutError = [1e-4] }).ExactFidelity!.Value, 1e-12);
        Assert.Equal(
            0.9 * Math.Pow(0.9998, 1000),
            Device(ghz, new() { ReadoutError = [1e-4, 3e-4], Depolarizing = 0.1 }).ExactFidelity!.Value,
            1e-12
        );
        Assert.Equal(
            (1 + Math.Pow(0.998, 1000)) / 2,
            Device(ghz, new() { Dephasing = 1e-3, PreparationError = [0.1] }).ExactFidelity!.Value,
            1e-12
        );
        Assert.Null(Device(ghz, new() { GateError = 1e-4 }).ExactFidelity);
    }

    [Fact]
    public void A_check_of_a_large_target_passes_as_often_as_the_fidelity_says()
    {
        // A uniform element of the group passes with chance (1 + F) / 2.
        var device = Device(
            Catalogue.Ghz(200),
            new()
            {
                ReadoutError = [5e-4, 2e-3],
                Dephasing = 1e-3,
                Depolarizing = 0.05,
            }
        );
        AssertRate((1 + device.ExactFidelity!.Value) / 2, Passes(device, 1500), 1500);
    }

    [Fact]
    public void A_perfect_device_passes_every_check()
    {
        Assert.Equal(6, Passes(Device(Catalogue.Ghz(5000), new()), 6));
        Assert.Equal(50, Passes(Device(RandomCircuit(new Random(1), 150, 130, clifford: true), new()), 50));
    }

    [Fact]
    public void A_surface_code_round_passes_checks_as_often_as_its_fidelity_says()
    {
        var device = Device(
            SyndromeCircuits.SurfaceCodeRound(3),
            new()
            {
                GateError = 0.02,
                SingleQubitGateError = 0.005,
                ReadoutError = [0.01, 0.03],
            }
        );
        AssertRate((1 + device.ExactFidelity!.Value) / 2, Passes(device, 20_000), 20_000);

        Pvm large = SyndromeCircuits.SurfaceCodeRound(5);
        Assert.Equal((25, 24), (large.Qubits, large.OutcomeBits));
        Assert.Equal(
            Math.Pow(0.98, 24),
            Device(large, new() { ReadoutError = [0.01, 0.03] }).ExactFidelity!.Value,
            1e-12
        );
    }

    [Fact]
    public void Gate_errors_on_a_long_parity_check_compound()
    {
        // Each gate's error randomises the ancilla, and nothing that it does to a data qubit is seen again.
        var device = Device(SyndromeCircuits.Of(new string('Z', 300)), new() { GateError = 0.002 });
        double fidelity = (1 + Math.Pow(0.998, 300)) / 2;
        Assert.Equal(fidelity, device.ExactFidelity!.Value, 1e-12);
        AssertDrawnFrom(
            [fidelity, 1 - fidelity],
            device.Counts(string.Concat(Enumerable.Repeat("Z-", 300)), 1_000_000_000_000)
        );
    }

    [Fact]
    public void Twenty_blocks_share_one_depolarizing_event()
    {
        Pvm target = Catalogue.Join([.. Enumerable.Repeat(Catalogue.Ejm(0.3), 20)]);
        Noise local = new() { AmplitudeDamping = 0.01, GateError = 0.005 };
        var device = Device(target, local with { Depolarizing = 0.3 });
        Assert.Equal(
            0.7 * Math.Pow(DensityMatrix.Fidelity(Catalogue.Ejm(0.3), local), 20) + 0.3 * Math.Pow(4, -20),
            device.ExactFidelity!.Value,
            1e-12
        );
        AssertRate(device.ExactFidelity.Value, RightAnswers(device, target, 2000), 2000);
    }

    [Fact]
    public void Copies_of_a_block_share_a_table_only_where_their_noise_is_the_same()
    {
        var (block, noise) = (Catalogue.Random(6, 1, Work.Silent), new Noise { AmplitudeDamping = 1e-3 });
        Assert.Equal(
            Math.Pow(Device(block, noise).ExactFidelity!.Value, 200),
            Device(Catalogue.Join([.. Enumerable.Repeat(block, 200)]), noise).ExactFidelity!.Value,
            1e-12
        );

        Pvm copies = Catalogue.Join([.. Enumerable.Repeat(Gated(1, "h q[0];"), 3)]);
        foreach (
            var device in new[]
            {
                Calibrated,
                new() { PreparationError = [0.1, 0.2, 0.2] },
            }.Select(uneven => Device(copies, uneven))
        )
            AssertClose(DensityMatrix.Chances(copies, device.Model, "X+X-X+"), device.Chances("X+X-X+"));
    }

    [Fact]
    public void Generators_that_fall_into_small_blocks_take_any_noise()
    {
        Pvm pairs = Stabilizers([
            .. Enumerable
                .Range(0, 40)
                .Select(bit => (bit % 2 == 0 ? "XX" : "ZZ").PadLeft(bit / 2 * 2 + 2, 'I').PadRight(41, 'I')),
        ]);
        Assert.Equal(Math.Pow(0.9025, 20), Device(pairs, new() { AmplitudeDamping = 0.1 }).ExactFidelity!.Value, 1e-12);
    }

    [Fact]
    public void Many_shots_on_many_outcomes_are_drawn_at_once()
    {
        // One Z among the inputs flips the first bit, and the readout flips each.
        var counts = Device(Catalogue.Ghz(14), new() { Dephasing = 0.01, ReadoutError = [0.02, 0.1] })
            .Counts("psi:10000000000001", 1L << 40);
        double phase = (1 - Math.Pow(0.98, 14)) / 2;
        foreach (var (bit, chance) in new[] { (0, (1 - phase) * 0.9 + phase * 0.02), (1, 0.02), (12, 0.02), (13, 0.9) })
            AssertRate(chance, counts.Where(count => count.Outcome.Bits[bit]).Sum(count => count.Shots), 1L << 40);
    }

    [Fact]
    public void The_states_of_the_same_measurement_made_another_way_are_recognised()
    {
        const int Qubits = 1000;
        Pvm generators = Stabilizers([
            new string('X', Qubits),
            .. Enumerable.Range(1, Qubits - 1).Select(qubit => "Z" + "Z".PadLeft(qubit, 'I').PadRight(Qubits - 1, 'I')),
        ]);
        var device = Device(Catalogue.Ghz(Qubits), new() { ReadoutError = [3e-4] });
        AssertRate(device.ExactFidelity!.Value, RightAnswers(device, generators, 400), 400);
    }

    [Fact]
    public void The_states_of_another_target_may_link_the_pieces_of_a_device()
    {
        Pvm target = Catalogue.Join([Catalogue.Computational(1), Catalogue.Ejm(1), Catalogue.Computational(1)]);
        foreach (
            Pvm states in (Pvm[])
                [Catalogue.Join([Catalogue.Bell(), Catalogue.Random(2, 1, Work.Silent)]), Catalogue.Ghz(4)]
        )
            AssertDrawnFrom(
                DensityMatrix.Chances(target, AllNoise, [states.GetState("0110")]),
                Device(target, AllNoise with { PreparationError = null }).Counts("psi:0110", 1L << 50, target: states)
            );

        var readings = Device(Catalogue.Computational(100), new())
            .Counts("psi:" + new string('0', 100), 1000, target: Catalogue.Ghz(100));
        Assert.Equal(
            [new string('0', 100), new string('1', 100)],
            readings.Select(reading => $"{reading.Outcome}").Order()
        );
    }

    [Fact]
    public void A_dense_block_of_nine_qubits_runs_on_state_vectors()
    {
        Pvm target = Gated(
            9,
            string.Concat(Enumerable.Range(1, 8).Select(qubit => $"cx q[0],q[{qubit}];")) + "t q[0]; h q[0];"
        );
        var plain = Device(target, new() { Depolarizing = 0.2, ReadoutError = [0.01, 0.03] });
        Assert.Equal(0.8 * Math.Pow(0.98, 9) + 0.2 / 512, plain.ExactFidelity!.Value, 1e-12);
        AssertRate(
            0.8 * Math.Pow(0.99, 9) + 0.2 * Math.Pow(0.51, 9),
            plain.Counts("psi:000000000", 1L << 50).Single(count => count.Outcome == Outcome.Parse("000000000")).Shots,
            1L << 50
        );

        // The states are GHZ states with a phase, so an odd number of Z errors gives the wrong outcome.
        var dephased = Device(target, new() { Dephasing = 0.02 });
        Assert.Null(dephased.ExactFidelity);
        AssertRate(
            (1 + Math.Pow(0.96, 9)) / 2,
            dephased.Counts("psi:011000101", 10_000).Single(count => count.Outcome == Outcome.Parse("011000101")).Shots,
            10_000
        );

        // Rare gate errors part few shots, so a billion are within reach. Gates without noise at the end leave the GHZ
        // fidelity.
        long wrong = Device(target, new() { GateError = 1e-6 })
            .Counts("psi:000000000", 1_000_000_000)
            .Where(count => count.Outcome != Outcome.Parse("000000000"))
            .Sum(count => count.Shots);
        AssertRate(1 - Device(Catalogue.Ghz(9), new() { GateError = 1e-6 }).ExactFidelity!.Value, wrong, 1e9);
    }

    /// <summary>
    /// How many single shots, each on an eigenstate of a uniform element of the group, give its eigenvalue.
    /// </summary>
    private static int Passes(SimulatedDevice device, int shots)
    {
        var (block, random) = ((StabilizerBlock)device.SimulatedTarget.Form, new SeededRandom(1, RandomStream.Plan));
        var checks = Enumerable
            .Range(1, shots)
            .Select(id =>
            {
                ulong[] chosen = Sampling.UniformBits(block.OutcomeBits, 1, random).Single().Bits;
                var check = new ParityCheck(block.Product(chosen), chosen);
                return (
                    Check: check,
                    Setting: new Setting(
                        device.SimulatedTarget,
                        id,
                        Draw.Eigenstates(check.Pauli, 1, random).Single().Key,
                        1
                    )
                );
            })
            .ToList();
        return checks
            .Zip(device.Run(checks.Select(check => check.Setting)))
            .Count(shot =>
                shot.First.Check.Reading(shot.Second[0].Outcome.Bits.Words)
                == shot.First.Setting.Key.Preparation.Eigenvalue(shot.First.Check.Pauli)
            );
    }

    /// <summary>How many single shots, each on a uniform state of a target, give that state's outcome.</summary>
    private static int RightAnswers(SimulatedDevice device, Pvm states, int shots)
    {
        Outcome[] outcomes =
        [
            .. Sampling
                .UniformBits(states.Qubits, shots, new SeededRandom(1, RandomStream.Plan))
                .Select(draw => new Outcome(new BitString(draw.Bits, states.Qubits))),
        ];
        return outcomes
            .Zip(
                device.Run(
                    outcomes.Select(
                        (outcome, index) => new Setting(states, index + 1, Preparation.OwnState(outcome), 1)
                    )
                )
            )
            .Count(shot => shot.First == shot.Second[0].Outcome);
    }
}

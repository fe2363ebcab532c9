using static QFidelity.Tests.Support.Simulated;

namespace QFidelity.Tests.Simulation;

/// <summary>The engines for large pieces, made to run small ones beside the exact table.</summary>
public class EngineTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 12)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Stabilizer_algebra_agrees_with_the_table(int seed)
    {
        var random = new Random(seed);
        int qubits = random.Next(2, 6);
        Pvm target = RandomCircuit(random, qubits, random.Next(2, qubits + 1), clifford: true),
            states = RandomCircuit(random, qubits, qubits, clifford: true);
        Noise[] noises =
        [
            new(),
            OnlyPauli,
            new()
            {
                Misalignment = Math.PI,
                Dephasing = 0.7,
                GateError = 0.9,
            },
        ];
        foreach (Piece piece in noises.SelectMany(noise => PieceSplitter.Split(target, noise, states, Work.Silent)))
        {
            (Engine table, Engine clifford) = (new TableEngine(piece), new CliffordEngine(piece));
            Assert.Equal(
                table.Fidelity(isBlind: false, Work.Silent)!.Value,
                clifford.Fidelity(isBlind: false, Work.Silent)!.Value,
                1e-9
            );
            Assert.Equal(
                table.Fidelity(isBlind: true, Work.Silent)!.Value,
                clifford.Fidelity(isBlind: true, Work.Silent)!.Value,
                1e-9
            );
            foreach (Input input in Enumerable.Range(0, 30).SelectMany(_ => Inputs(random, piece.Qubits)))
                AssertClose(table.Chances(input, Work.Silent), clifford.Chances(input, Work.Silent));
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Stabilizer_shots_taken_one_at_a_time_follow_the_table(int seed)
    {
        var random = new Random(seed);
        Pvm target = RandomCircuit(random, 5, 5, clifford: true);
        Piece piece = Assert.Single(PieceSplitter.Split(target, OnlyPauli, target, Work.Silent));
        foreach (Input input in Inputs(random, 5))
        {
            Sampler draw = new CliffordEngine(piece).Prepare(
                input,
                new SeededRandom(seed, RandomStream.Device),
                Work.Silent
            );
            AssertDrawnFrom(
                new TableEngine(piece).Chances(input, Work.Silent),
                Enumerable.Range(0, 2000).SelectMany(_ => draw(7))
            );
        }
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(2, true)]
    [InlineData(3, false)]
    [InlineData(4, false)]
    public void State_vectors_follow_the_table(int seed, bool noisyGates)
    {
        var random = new Random(seed);
        Pvm target = seed == 1 ? SyndromeCircuits.Of("XZX") : RandomCircuit(random, 3, 2 + seed % 2, clifford: false);
        Piece piece = Assert.Single(
            PieceSplitter.Split(
                target,
                noisyGates ? AllNoise : AllNoise.WithoutGateNoise(),
                Catalogue.Random(3, seed, Work.Silent),
                Work.Silent
            )
        );
        foreach (Input input in Inputs(random, 3))
        {
            Sampler draw = new StateEngine(piece).Prepare(
                input,
                new SeededRandom(seed, RandomStream.Device),
                Work.Silent
            );
            AssertDrawnFrom(new TableEngine(piece).Chances(input, Work.Silent), draw(20_000));
        }
    }

    [Fact]
    public void State_vectors_are_exact_where_no_noise_branches()
    {
        var random = new Random(1);
        Pvm target = RandomCircuit(random, 4, 3, clifford: false),
            states = Catalogue.Ghz(4);
        Noise misread = new() { ReadoutError = [0.02, 0.1] };
        Piece turned = PieceSplitter.Split(target, misread with { Misalignment = 0.4 }, states, Work.Silent).Single(),
            plain = PieceSplitter.Split(target, misread, states, Work.Silent).Single();
        foreach (Input input in Enumerable.Range(0, 5).SelectMany(_ => Inputs(random, 4)))
            AssertClose(
                new TableEngine(turned).Chances(input, Work.Silent),
                new StateEngine(turned).Chances(input, Work.Silent)
            );
        Assert.Equal(
            new TableEngine(plain).Fidelity(isBlind: false, Work.Silent)!.Value,
            new StateEngine(plain).Fidelity(isBlind: false, Work.Silent)!.Value,
            1e-9
        );
        Assert.Equal(
            new TableEngine(turned).Fidelity(isBlind: true, Work.Silent)!.Value,
            new StateEngine(turned).Fidelity(isBlind: true, Work.Silent)!.Value,
            1e-9
        );
    }

    [Fact]
    public void Rare_events_occur_at_their_own_rates_and_independently()
    {
        double[] chances = [0, 0.3, 1, 0.001, 0, 0.9];
        var (events, random) = (new RareEvents(chances), new SeededRandom(1, RandomStream.Device));
        AssertDrawnFrom(
            chances.Aggregate((double[])[1], (joint, chance) =>
                [.. joint.SelectMany(earlier => new[] { earlier * (1 - chance), earlier * chance })]
            ),
            Enumerable
                .Range(0, 50_000)
                .Select(_ =>
                {
                    char[] occurred = [.. "000000"];
                    for (int index = events.Next(0, random); index >= 0; index = events.Next(index + 1, random))
                        occurred[index] = '1';
                    return new OutcomeCount(Outcome.Parse(new string(occurred)), 1);
                })
        );
    }

    private static Input[] Inputs(Random random, int qubits) =>
        [
            Input.Mixed,
            new(Preparation.Parse(RandomPreparation(random, qubits))),
            new(Preparation.OwnState(Outcome.FromNumber(random.Next(1 << qubits), qubits))),
        ];
}

using System.Numerics;
using static QFidelity.Circuits.Instruction;

namespace QFidelity.Simulation;

/// <summary>Shots that have met the same errors and results so far.</summary>
/// <param name="State">Their state on all the wires.</param>
/// <param name="Recorded">The number that their outcome spells, with 0 for each bit still to come.</param>
/// <param name="Shots">How many they are.</param>
internal readonly record struct Trajectory(Complex[] State, int Recorded, long Shots);

/// <summary>
/// Takes shots of one state through a piece's channels and then its circuit, parting them only where their errors or
/// results differ.
/// </summary>
internal sealed class Trajectories
{
    private static readonly Complex[][] Collapse =
    [
        [1, 0, 0, 0],
        [0, 0, 0, 1],
    ];
    private static readonly Complex[][] ToZero =
    [
        [1, 0, 0, 0],
        [0, 1, 0, 0],
    ];

    private readonly Piece _piece;
    private readonly List<Stage> _stages = [];
    private readonly List<Measure> _lastReads = [];

    public Trajectories(Piece piece)
    {
        _piece = piece;
        Inputs = piece.Circuit?.Inputs ?? [.. Enumerable.Range(0, piece.Wires)];
        foreach (var (channel, qubit) in piece.Channels)
        {
            double chance = channel.Kraus.Length == 1 ? 0 : 2 - StateVector.SquaredNorm(channel.Kraus[0]);
            AddKraus(channel.Kraus, Inputs[qubit], chance);
        }

        if (piece.Circuit is { } circuit)
            AddSteps(circuit);
    }

    /// <summary>The ways in which a branch goes on. Its state is used up.</summary>
    private delegate List<Way> Parting(Trajectory branch, SeededRandom random);

    /// <summary>For each input, its wire.</summary>
    public int[] Inputs { get; }

    /// <summary>
    /// The measurements that nothing depends on. They are left for the end, where they part no states.
    /// </summary>
    public IReadOnlyList<Measure> LastReads => _lastReads;

    /// <summary>Each branch that the shots end in. The state given is used up.</summary>
    public IEnumerable<Trajectory> Ends(Trajectory start, bool skipsChannels, SeededRandom random, Work work) =>
        EndsFrom(skipsChannels ? _piece.Channels.Length : 0, start, random, work);

    /// <summary>
    /// A bound on the mean number of branches. Among N errors whose chances sum to λ, at most N^j / j! histories hold j
    /// of them, and at most a share λ^j / j! of the shots do.
    /// </summary>
    public double Histories(double starts, double shots)
    {
        double errors = _stages.Sum(stage => stage.Errors);
        double chance = _stages.Sum(stage => stage.Chance);
        double histories = starts;
        double sum = 0;
        for (int met = 0; met <= _stages.Count; met++)
        {
            sum += Math.Min(histories, shots);
            histories *= errors / (met + 1);
            shots *= chance / (met + 1);
        }

        return sum;
    }

    private static List<Way> Share(
        Trajectory branch,
        double[] weights,
        Func<int, Trajectory> take,
        SeededRandom random
    ) =>
        Sampling
            .Multinomial(branch.Shots, weights, random)
            .ConvertAll(hit => new Way(hit.Count, () => take(hit.Index) with { Shots = hit.Count }));

    private static List<Way> OneWay(Trajectory branch) => [new Way(branch.Shots, () => branch)];

    private IEnumerable<Trajectory> EndsFrom(int firstStage, Trajectory branch, SeededRandom random, Work work)
    {
        for (int stage = firstStage; stage < _stages.Count; stage++)
        {
            work.Check();
            List<Way> ways = _stages[stage].Part(branch, random);

            // The largest share carries on here, so the recursion is at most log₂(shots) deep.
            Way main = ways.MaxBy(way => way.Shots)!;
            foreach (Way way in ways.Where(way => way != main))
            {
                foreach (Trajectory end in EndsFrom(stage + 1, way.Take(), random, work))
                    yield return end;
            }

            branch = main.Take();
        }

        yield return branch;
    }

    private void AddSteps(NoisyCircuit circuit)
    {
        HashSet<int> fedForward = [.. circuit.Steps.SelectMany(step => step.Condition?.BitsRead ?? [])];
        Dictionary<int, NoisyStep> lastOnWire = [];
        foreach (NoisyStep step in circuit.Steps)
        {
            foreach (int wire in step.Action.Touched)
                lastOnWire[wire] = step;
        }

        var noises = new PauliNoises();
        foreach (NoisyStep step in circuit.Steps)
        {
            switch (step.Action)
            {
                case Measure { Bit: int bit } measure when IsLast(step, measure.Qubit) && !fedForward.Contains(bit):
                    _lastReads.Add(measure);
                    break;
                case Measure measure:
                    AddMeasurement(measure, step.Misreading);
                    break;
                case Reset reset:
                    AddKraus(ToZero, reset.Qubit, chance: 1);
                    break;
                default:
                    AddGateOrNoise(step, noises.After(step));
                    break;
            }
        }

        bool IsLast(NoisyStep step, int wire) =>
            ReferenceEquals(lastOnWire[wire], step) && !circuit.Outputs.Contains(wire);
    }

    private void AddMeasurement(Measure measure, Misreading misreading)
    {
        int mask = measure.Bit is int bit ? MaskOf(bit) : 0;
        AddKraus(Collapse, measure.Qubit, chance: 1, recordedBySecond: mask);
        if (!misreading.IsNone)
            _stages.Add(new Stage(Misread, Errors: 1, misreading.Largest));

        List<Way> Misread(Trajectory branch, SeededRandom random)
        {
            double flip = misreading.FlipChance((branch.Recorded & mask) != 0);
            Trajectory Take(int flips) =>
                branch with
                {
                    State = [.. branch.State],
                    Recorded = branch.Recorded ^ flips * mask,
                };
            return Share(branch, [1 - flip, flip], Take, random);
        }
    }

    /// <param name="kraus">Operators on one wire.</param>
    /// <param name="wire">The wire.</param>
    /// <param name="chance">A bound on the chance of all but the first.</param>
    /// <param name="recordedBySecond">The bit of the outcome that the second of two operators sets, as a mask.</param>
    private void AddKraus(Complex[][] kraus, int wire, double chance, int recordedBySecond = 0)
    {
        _stages.Add(new Stage(Part, kraus.Length - 1, chance));

        List<Way> Part(Trajectory branch, SeededRandom random)
        {
            var results = new Complex[kraus.Length][];
            for (int index = 0; index < kraus.Length; index++)
            {
                results[index] = [.. branch.State];
                StateVector.Apply(results[index], kraus[index], [wire]);
            }

            return Share(branch, Array.ConvertAll(results, StateVector.SquaredNorm), Take, random);

            Trajectory Take(int index)
            {
                Orthonormal.Normalise(results[index]);
                return branch with { State = results[index], Recorded = branch.Recorded | index * recordedBySecond };
            }
        }
    }

    private void AddGateOrNoise(NoisyStep step, PauliNoise? noise)
    {
        IReadOnlyList<int> wires = step.Action.Touched;
        _stages.Add(new Stage(Part, noise?.Chances.Length - 1 ?? 0, noise?.ErrorChance ?? 0));

        List<Way> Part(Trajectory branch, SeededRandom random)
        {
            if (step.Condition?.Holds(bit => (branch.Recorded & MaskOf(bit)) != 0) is false)
                return OneWay(branch);
            if (step.Action is Apply)
                StateVector.Apply(branch.State, step.Matrix, wires);
            return noise is null ? OneWay(branch) : Share(branch, noise.Chances, Take, random);

            Trajectory Take(int error) =>
                branch with
                {
                    State =
                        error == 0
                            ? [.. branch.State]
                            : StateVector.Apply(branch.State, noise.Spelled(error, wires, _piece.Wires)),
                };
        }
    }

    private int MaskOf(int bit) => 1 << (_piece.OutcomeBits - 1 - bit);

    /// <summary>A place where shots can part, with the number of its errors and a bound on their chance.</summary>
    private sealed record Stage(Parting Part, double Errors, double Chance);

    /// <summary>Some of a branch's shots. Their state is made only when it is taken.</summary>
    private sealed record Way(long Shots, Func<Trajectory> Take);
}

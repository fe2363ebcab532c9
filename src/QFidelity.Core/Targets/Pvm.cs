using System.Numerics;
using System.Runtime.CompilerServices;

namespace QFidelity.Targets;

/// <summary>A target: the projective measurement that a device should perform. Immutable.</summary>
public sealed class Pvm
{
    private readonly Once<StrongBox<Realization?>> _realization;
    private readonly Once<StrongBox<double?>> _separableBound;

    /// <param name="name">What results call it.</param>
    /// <param name="sources">
    /// The operands of a tensor product, first qubits first; most targets have one. None is asked for past a limit.
    /// </param>
    /// <param name="effects">For a dilated POVM, the name of the effect that each outcome stands for.</param>
    internal Pvm(string name, IEnumerable<TargetSource> sources, IReadOnlyList<string?>? effects = null)
    {
        (List<TargetSource> kept, List<Part> parts, double amplitudes) = ([], [], 0);
        foreach (TargetSource source in sources)
        {
            kept.Add(source);
            var (firstQubit, firstBit) = (Qubits, OutcomeBits);
            parts.AddRange(
                source.Parts.Select(part => new Part(
                    part.Block,
                    Array.ConvertAll(part.Qubits, qubit => firstQubit + qubit),
                    Array.ConvertAll(part.Bits, bit => firstBit + bit)
                ))
            );
            Qubits += source.Parts.Sum(part => part.Qubits.Length);
            OutcomeBits += source.Parts.Sum(part => part.Bits.Length);
            amplitudes += source
                .Parts.Where(part => part.Block is DenseBlock)
                .Sum(part => Math.ScaleB(1, 2 * part.Qubits.Length));
            Limits.Check(Qubits, Limits.Qubits, "The target's qubits", "Estimate its blocks one at a time.");
            Limits.Check(
                amplitudes,
                Limits.Amplitudes,
                "The amplitudes of the target's dense blocks",
                "Estimate them one at a time."
            );
        }

        (Name, Sources, Parts) = (name, kept, parts);
        Effects = effects is null
            ? null
            : new OutcomeEffects(
                effects.Select((effect, outcome) => new OutcomeEffect(Bits.Text(outcome, OutcomeBits), effect))
            );
        _separableBound = new(work => new(Qubits > 1 && IsRankOne ? Form.SeparableBound(work) : null));
        _realization = new(work =>
            new(
                kept.Any(source => source is BasisSource)
                    ? null
                    : Targets.Realization.Join([.. kept.Select(source => source.Realization(work)!)])
            )
        );
    }

    /// <summary>What results call the target.</summary>
    public string Name { get; }

    /// <summary>The qubits that it measures. Ancillas are not among them.</summary>
    public int Qubits { get; }

    /// <summary>The length of an outcome.</summary>
    public int OutcomeBits { get; }

    /// <summary>Whether each outcome stands for one state. A parity check is not rank one.</summary>
    public bool IsRankOne => Form.IsRankOne;

    /// <summary>Whether it is the measurement of commuting Pauli strings.</summary>
    public bool IsStabilizer => Form.IsStabilizer(Work.Silent);

    /// <summary>
    /// The highest fidelity of any device that is separable across some cut. Null where it does not apply or is out of
    /// reach.
    /// </summary>
    public double? SeparableBound => _separableBound.Get(Work.Silent).Value;

    /// <summary>For a dilated POVM, the effect that each outcome stands for. Otherwise null.</summary>
    public IReadOnlyList<OutcomeEffect>? Effects { get; }

    internal IReadOnlyList<TargetSource> Sources { get; }

    /// <summary>The independent blocks, each dense or stabilizer.</summary>
    internal IReadOnlyList<Part> Parts { get; }

    /// <summary>All the parts as one block.</summary>
    internal Block Form => field ??= ProductBlock.Of(Parts);

    /// <summary>
    /// The amplitudes of the state that an outcome stands for, qubit 0 being the top bit of the index.
    /// </summary>
    /// <param name="outcome">A bit string such as 01.</param>
    public Complex[] GetState(string outcome)
    {
        if (outcome is null || outcome.Length != OutcomeBits || outcome.AsSpan().ContainsAnyExcept('0', '1'))
        {
            throw new QFidelityException(
                ErrorId.InvalidArgument,
                Invariant(
                    $"{Excerpt.Of(outcome ?? "")} is not an outcome of {Name}. "
                        + $"Give {OutcomeBits} bits, in quotes so that leading zeros stay."
                )
            );
        }

        if (!IsRankOne)
            throw new QFidelityException(
                ErrorId.InvalidTarget,
                $"{Name} is not rank one: an outcome stands for a subspace, not for one state."
            );
        Limits.Check(
            Qubits,
            Limits.StateQubits,
            "The qubits of a state vector",
            "Get-PauliWeights describes a larger target."
        );
        return [.. Form.Basis(Outcome.Parse(outcome)).First()];
    }

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <summary>A circuit that performs it, or null if any of it was given as vectors.</summary>
    internal Realization? Realization(Work work) => _realization.Get(work).Value;

    /// <summary>The same target under a label, if one is given.</summary>
    internal Pvm Labelled(string? label) =>
        string.IsNullOrEmpty(label) ? this : new(label, Sources, Effects?.Select(row => row.Effect).ToList());
}

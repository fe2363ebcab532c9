using System.Numerics;
using System.Runtime.CompilerServices;

namespace QFidelity.Targets;

/// <summary>A target: the projective measurement that a device should perform. Immutable.</summary>
public sealed class Pvm
{
    private readonly List<Part> _parts = [];
    private readonly Once<StrongBox<Wiring?>> _wiring;
    private readonly Once<StrongBox<Realization?>> _realization;
    private readonly Once<StrongBox<double?>> _separableBound;

    /// <param name="name">What results call it.</param>
    /// <param name="sources">
    /// The operands of a tensor product, first qubits first; most targets have one. None is asked for past a limit.
    /// </param>
    /// <param name="effects">For a dilated POVM, the name of the effect that each outcome stands for.</param>
    internal Pvm(string name, IEnumerable<TargetSource> sources, IReadOnlyList<string?>? effects = null)
    {
        Name = name;
        List<TargetSource> operands = [];
        double amplitudes = 0;
        foreach (TargetSource source in sources)
        {
            operands.Add(source);
            _parts.AddRange(source.Parts.Select(AfterTheOthers));
            Qubits += source.Qubits;
            OutcomeBits += source.OutcomeBits;
            amplitudes += source.Amplitudes;
            Limits.Check(Qubits, Limits.Qubits, "The target's qubits", "Estimate its blocks one at a time.");
            Limits.Check(
                amplitudes,
                Limits.Amplitudes,
                "The amplitudes of the target's dense blocks",
                "Estimate them one at a time."
            );
        }

        Sources = operands;
        EffectNames = effects;

        OutcomeTarget = this;
        if (operands.Exists(source => source is KeepingSource))
        {
            KeepingSource[] keeping = AllKeeping(operands);
            Instrument = new Instrument(keeping.Select(source => source.Pieces));
            bool isProjective = Array.TrueForAll(keeping, source => source.Outcomes is not null);
            OutcomeTarget = isProjective ? new Pvm(name, keeping.Select(source => source.Outcomes!), effects) : null;
        }

        bool hasVectors = operands.Exists(source => source.Basis is not null);
        _separableBound = new(work => new(Qubits > 1 && IsRankOne ? OutcomeTarget!.Form.SeparableBound(work) : null));
        _wiring = new(work =>
            new(hasVectors ? null : Targets.Wiring.Join([.. operands.Select(source => source.Wiring(work)!)]))
        );
        _realization = new(work =>
            new(
                hasVectors || IsDynamic
                    ? null
                    : Targets.Realization.Join([.. operands.Select(source => source.Realization(work)!)])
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
    public bool IsRankOne => OutcomeTarget?.Form.IsRankOne ?? false;

    /// <summary>Whether it is the measurement of commuting Pauli strings.</summary>
    public bool IsStabilizer => OutcomeTarget?.Form.IsStabilizer(Work.Silent) ?? false;

    /// <summary>
    /// The highest fidelity of any device that is separable across some cut. Null where it does not apply or is out of
    /// reach.
    /// </summary>
    public double? SeparableBound => _separableBound.Get(Work.Silent).Value;

    /// <summary>
    /// For a dilated POVM, or a join with one, the effect that each outcome stands for. Otherwise null. Each reading is
    /// a new copy, since PowerShell can assign to the rows.
    /// </summary>
    public IReadOnlyList<OutcomeEffect>? Effects =>
        EffectNames is null ? null : new OutcomeEffects(EffectNames, OutcomeBits);

    /// <summary>By outcome number.</summary>
    internal IReadOnlyList<string?>? EffectNames { get; }

    /// <summary>Whether it is judged by the state that it leaves, as well as by its outcomes.</summary>
    public bool KeepsState => Instrument is not null;

    /// <summary>The qubits that hold the state afterwards. It is 0 unless the target keeps its state.</summary>
    public int OutputQubits => Instrument?.Outputs ?? 0;

    /// <summary>
    /// The outcomes that it announces, as bit strings; any other result counts as lost. Null if it was given none, and
    /// announces all.
    /// </summary>
    public IReadOnlyList<string>? Announces => Announced?.Order().Select(outcome => $"{outcome}").ToList().AsReadOnly();

    /// <summary>The same as outcomes. <see cref="Announcements"/> has what follows from them.</summary>
    internal IReadOnlySet<Outcome>? Announced { get; init; }

    /// <summary>Whether its outcomes are the Bell states, numbered as in New-Pvm Bell.</summary>
    internal bool IsBell =>
        Enumerable
            .Range(0, 4)
            .Select(number => Outcome.FromNumber(number, 2))
            .All(bell => BellOutcomes.Find(this, bell) == bell);

    internal IReadOnlyList<TargetSource> Sources { get; }

    /// <summary>What it should do to the state. Null unless it keeps its state.</summary>
    internal Instrument? Instrument { get; }

    /// <summary>
    /// The same target judged by its outcomes alone: itself, unless it keeps its state. Null where the outcomes are no
    /// projective measurement, as in teleportation.
    /// </summary>
    internal Pvm? OutcomeTarget { get; }

    /// <summary>Whether it takes more than gates and then a readout to describe it.</summary>
    internal bool IsDynamic => Sources.Any(source => source.IsDynamic);

    /// <summary>Whether an outcome or its final bits could be read from the wrong end.</summary>
    internal bool HasBitOrder => OutcomeBits > 1 || OutputQubits > 1;

    /// <summary>Whether it was read as one pass of a Stim file's REPEAT block.</summary>
    internal bool RepeatBlock => Sources.Any(source => source.IsRepeatBlock);

    /// <summary>
    /// The independent blocks, each dense or stabilizer. They say nothing of the state that is left, so a target that
    /// keeps its state throws InvalidTarget: ask its <see cref="OutcomeTarget"/> if the outcomes are all that matters.
    /// </summary>
    internal IReadOnlyList<Part> Parts
    {
        get
        {
            RefuseKeptState("This");
            return _parts;
        }
    }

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
        return [.. OutcomeTarget!.Form.Basis(Outcome.Parse(outcome)).First()];
    }

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <summary>Throws InvalidTarget if it keeps its state.</summary>
    /// <param name="subject">What cannot handle that, as the start of a sentence.</param>
    internal void RefuseKeptState(string subject)
    {
        if (KeepsState)
        {
            throw new QFidelityException(
                ErrorId.InvalidTarget,
                $"{subject} applies to outcomes alone, and {Name} is also judged by the state that it leaves. "
                    + $"Make the target without -KeepsState for that."
            );
        }
    }

    /// <summary>A circuit that performs it, or null if any of it was given as vectors.</summary>
    internal Wiring? Wiring(Work work) => _wiring.Get(work).Value;

    /// <summary>The same as gates and then a readout. Null also if it <see cref="IsDynamic"/>.</summary>
    internal Realization? Realization(Work work) => _realization.Get(work).Value;

    /// <summary>The same target under a label, if one is given.</summary>
    internal Pvm Labelled(string? label) => string.IsNullOrEmpty(label) ? this : Copy(label, Announced);

    internal Pvm With(IReadOnlySet<Outcome>? announced) => announced is null ? this : Copy(Name, announced);

    private Pvm Copy(string name, IReadOnlySet<Outcome>? announced) =>
        new(name, Sources, EffectNames) { Announced = announced };

    private static KeepingSource[] AllKeeping(List<TargetSource> sources) =>
        sources.TrueForAll(source => source is KeepingSource)
            ? [.. sources.Cast<KeepingSource>()]
            : throw new QFidelityException(
                ErrorId.InvalidTarget,
                "Some of the targets keep their state and some do not, so they have no fidelity in common. "
                    + "Give -KeepsState to all of them, or to none."
            );

    private Part AfterTheOthers(Part part) =>
        new(
            part.Block,
            Array.ConvertAll(part.Qubits, qubit => Qubits + qubit),
            Array.ConvertAll(part.Bits, bit => OutcomeBits + bit)
        );
}

namespace QFidelity.Targets;

/// <summary>A target given by independent commuting generators. Its circuit is synthesised when first needed.</summary>
internal sealed class StabilizerSource : TargetSource
{
    private readonly Once<Realization> _realization;

    /// <param name="generators">Pauli strings such as XX or -ZZ.</param>
    /// <param name="work">Progress and cancellation.</param>
    public StabilizerSource(IReadOnlyList<string> generators, Work work)
    {
        Limits.Check(
            generators.Count,
            Limits.Qubits,
            "The generators",
            "Give at most one for each qubit. List several as XX, ZZ, with the comma outside any quotes."
        );
        PauliString[] paulis = [.. generators.Select(Parse)];
        if (paulis.Length == 0)
            throw new QFidelityException(
                ErrorId.InvalidTarget,
                "There are no generators. Give at least one Pauli string, such as ZZ."
            );

        if (Array.FindIndex(paulis, pauli => pauli.Qubits != paulis[0].Qubits) is >= 0 and int odd)
            throw Invalid(
                Invariant(
                    $"{Describe(odd)} is on {paulis[odd].Qubits} qubits and {Describe(0)} on {paulis[0].Qubits}. "
                        + $"Pad the shorter with I."
                )
            );

        var tableau = new Tableau(paulis[0].Qubits, paulis);
        for (int index = 0; index < paulis.Length; index++)
        {
            work.Check();
            foreach (int other in Bits.Ones(tableau.Anticommuting(paulis[index])))
                throw Invalid(
                    $"{Describe(index)} and {Describe(other)} do not commute, so they cannot be measured together."
                );
        }

        Block = new StabilizerBlock(paulis[0].Qubits, paulis);
        foreach (ParityCheck dependency in Block.Group(work).Dependencies)
        {
            int[] involved = [.. Bits.Ones(dependency.OutcomeBits)];
            string reason =
                involved.Length == 1
                    ? "is the identity"
                    : "follows from generator " + string.Join(" and ", involved[..^1].Take(8));
            throw Invalid($"{Describe(involved[^1])} {reason}, so the generators are not independent. Leave it out.");
        }

        Parts = [Part.Whole(Block)];
        _realization = new(later =>
            Targets.Realization.Plain(CliffordSynthesis.Measuring(Block.Qubits, paulis, later))
        );

        string Describe(int index) => Invariant($"generator {index} ({Excerpt.Of(paulis[index].ToString())})");
        static QFidelityException Invalid(string message) =>
            new(ErrorId.InvalidTarget, char.ToUpperInvariant(message[0]) + message[1..]);
    }

    public StabilizerBlock Block { get; }

    public override IReadOnlyList<Part> Parts { get; }

    public override Realization Realization(Work work) => _realization.Get(work);

    private static PauliString Parse(string text, int index)
    {
        string trimmed = (text ?? "").Trim().ToUpperInvariant().Replace('_', 'I').Replace('−', '-');
        ReadOnlySpan<char> letters = trimmed.StartsWith('-') || trimmed.StartsWith('+') ? trimmed.AsSpan(1) : trimmed;
        Limits.Check(letters.Length, Limits.Qubits, "The qubits of a generator", "Use a smaller code.");
        if (letters.IsEmpty || letters.ContainsAnyExcept("IXYZ"))
            throw new QFidelityException(
                ErrorId.InvalidTarget,
                Invariant(
                    $"Generator {index} ({Excerpt.Of(text ?? "")}) is not a Pauli string. "
                        + $"Write an optional sign, then I, X, Y or Z for each qubit."
                )
            );

        var pauli = PauliString.FromLetters(letters);
        pauli.Negative = trimmed[0] == '-';
        return pauli;
    }
}

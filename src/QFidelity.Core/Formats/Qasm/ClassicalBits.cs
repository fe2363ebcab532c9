namespace QFidelity.Formats.Qasm;

/// <summary>
/// What each classical bit holds so far, and which bits keep the results of measurements. Those are the outcome bits.
/// A bit that is worked out from others, such as a detector, adds nothing to them.
/// </summary>
internal sealed class ClassicalBits
{
    private readonly Dictionary<int, Condition> _contents = [];
    private readonly Dictionary<int, KeptResult> _keptByPosition = [];
    private readonly HashSet<int> _keptMeasurements = [];

    public IReadOnlyCollection<KeptResult> Kept => _keptByPosition.Values;

    /// <summary>
    /// A bit or a variable may hold only a parity. Anything else could double in size with each assignment.
    /// </summary>
    public static Condition.Parity Storable(Condition content) =>
        content as Condition.Parity
        ?? throw QasmError.Unsupported(
            "Assigning a test of several measured bits, other than their parity,",
            "Write that test in the if itself."
        );

    /// <summary>The condition under which the bit is 1. A bit starts as 0.</summary>
    public Condition Read(int position) => _contents.GetValueOrDefault(position, Condition.Never);

    /// <param name="position">The bit.</param>
    /// <param name="content">The condition under which it is 1 from now on.</param>
    /// <param name="draft">The circuit so far, for the lines of its measurements.</param>
    public void Write(int position, Condition content, CircuitDraft draft)
    {
        Condition.Parity parity = Storable(content);
        if (!Registers.IsLocalBit(position))
            Keep(position, parity, draft);
        _contents[position] = parity;
    }

    private void Keep(int position, Condition.Parity content, CircuitDraft draft)
    {
        int? measurement = content.Bits is [int only] ? only : null;
        KeptResult? earlier = _keptByPosition.GetValueOrDefault(position);
        if (earlier is not null && earlier.Measurement != measurement)
        {
            int line = draft.Measurements[earlier.Measurement].Line;
            throw new QFidelityException(
                ErrorId.InvalidTarget,
                Invariant(
                    $"This overwrites the bit written on line {line}, so that result is lost. "
                        + $"Give each measurement a bit of its own."
                )
            );
        }

        if (measurement is int number && (earlier is not null || _keptMeasurements.Add(number)))
            _keptByPosition[position] = new KeptResult(number, position, IsInverted: !content.IsOdd);
        else if (!content.Bits.All(_keptMeasurements.Contains))
            throw QasmError.Unsupported(
                "Keeping only the parity of several results",
                "Give each measurement a bit of its own."
            );
    }
}

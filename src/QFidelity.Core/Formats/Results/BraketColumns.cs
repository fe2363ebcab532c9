namespace QFidelity.Formats.Results;

/// <summary>
/// Which column of a Braket result is which outcome bit. Braket names qubits, not bits. A circuit that kept the plan's
/// qubit numbers is read by those; one that was placed or routed elsewhere is read by the order of its measure lines.
/// </summary>
internal sealed class BraketColumns
{
    private readonly int[] _listed;
    private readonly string _where;

    public BraketColumns(JsonItem measuredQubits, BraketProgram program, ResultReading reading)
    {
        _where = measuredQubits.Where;
        _listed = [.. measuredQubits.Items().Select(qubit => qubit.Integer(0))];
        Dictionary<int, int> columnOf = [];
        if (_listed.Length == 0 || !_listed.All(qubit => columnOf.TryAdd(qubit, columnOf.Count)))
            throw measuredQubits.Expected("a list of distinct qubits");

        if (reading.Options.ReadsMidway)
        {
            throw measuredQubits.Invalid(
                "this gives each qubit once, and the plan's circuits go on using a qubit that they have read. "
                    + "Save the classical bits of each shot as bare counts.",
                ErrorId.IncompleteCounts
            );
        }

        Qubits = reading.Options.MeasuredQubits is { } planned
            ? WithPlan(planned, program, reading)
            : WithoutPlan(program, reading);
        Positions = [.. Qubits.Select(qubit => columnOf[qubit])];
    }

    /// <summary>The qubit of each outcome bit.</summary>
    public IReadOnlyList<int> Qubits { get; }

    /// <summary>The column of each outcome bit.</summary>
    public int[] Positions { get; }

    public int Measured => _listed.Length;

    /// <summary>What a shot should hold, for a message.</summary>
    public string Wanted => Invariant($"a 0 or 1 for each of the {Measured} measured qubits");

    private static bool Ascends(IReadOnlyList<int> qubits) => qubits.SequenceEqual(qubits.Order());

    private static bool AreSameSet(IEnumerable<int> first, IEnumerable<int> second) =>
        first.Order().SequenceEqual(second.Order());

    private static string Text(IEnumerable<int> qubits) => Excerpt.Of(string.Join(",", qubits));

    private int[] WithoutPlan(BraketProgram program, ResultReading reading)
    {
        int[] written = AreSameSet(program.MeasuredQubits, _listed) ? program.MeasuredQubits : _listed;
        if (!Ascends(written))
        {
            reading.WarnOnce(
                "columns",
                $"{_where}: the qubits were measured in the order {Text(written)}, and the outcomes list them in "
                    + $"ascending order. With -Plan they follow the circuit's measure lines."
            );
        }

        return [.. _listed.Order()];
    }

    private IReadOnlyList<int> WithPlan(IReadOnlyList<int> planned, BraketProgram program, ResultReading reading)
    {
        bool hasProgram = AreSameSet(program.MeasuredQubits, _listed);
        int[] written = hasProgram ? program.MeasuredQubits : _listed;
        bool hasPlannedQubits = !planned.Except(written).Any();
        if (written.SequenceEqual(planned))
            return planned;

        // Where a circuit has no measure lines, Braket reads every qubit in ascending order. So that order proves
        // nothing.
        bool isDeliberate = !Ascends(written);
        if (written.Length != planned.Count)
        {
            if (!hasPlannedQubits)
                throw OtherQubits(planned, written);
            return isDeliberate || (hasProgram && program.MayBeRouted)
                ? Guess(planned, written, planned, reading)
                : planned;
        }

        if (hasProgram && (isDeliberate || Ascends(planned)))
            return written;
        if (isDeliberate || Ascends(planned) || (hasProgram && program.MayBeRouted))
            return Guess(planned, written, written, reading);
        return hasPlannedQubits ? Guess(planned, written, planned, reading) : throw OtherQubits(planned, written);
    }

    private IReadOnlyList<int> Guess(
        IReadOnlyList<int> planned,
        int[] written,
        IReadOnlyList<int> chosen,
        ResultReading reading
    )
    {
        reading.WarnOnce(
            "columns",
            $"{_where}: the task measured the qubits {Text(written)} and the plan's circuits measure "
                + $"{Text(planned)}. The file does not prove whether they were routed. The outcome bits are taken "
                + $"from the qubits {Text(chosen)}; check that against the program that ran."
        );
        return chosen;
    }

    private QFidelityException OtherQubits(IReadOnlyList<int> planned, int[] written) =>
        new(
            ErrorId.QubitMismatch,
            Invariant(
                $"{_where}: the plan reads qubit {planned.Except(written).First()}, but the task measured "
                    + $"{Text(written)}. Measure only the outcome bits, in their order, and save each result with "
                    + $"its program."
            )
        );
}

namespace QFidelity.Formats.Stim;

/// <summary>One instruction of a Stim file, such as X_ERROR(0.1) 5 6, or a REPEAT with its body.</summary>
/// <param name="Number">The line of the file.</param>
/// <param name="Name">In capitals.</param>
/// <param name="Tag">What stands in square brackets after the name, or nothing.</param>
/// <param name="Arguments">The numbers in round brackets.</param>
/// <param name="Targets">What it acts on.</param>
internal sealed record StimLine(int Number, string Name, string Tag, double[] Arguments, StimTarget[] Targets)
{
    /// <summary>The instructions of a REPEAT. Null for any other line.</summary>
    public List<StimLine>? Body { get; init; }

    /// <summary>How often the body runs.</summary>
    public double Repeats { get; init; }

    public QFidelityException Invalid(string message, ErrorId id = ErrorId.InvalidFile) => Failure(Number, message, id);

    /// <summary>A failure whose message starts with its line. <see cref="StimReader"/> adds the file.</summary>
    public static QFidelityException Failure(int line, string message, ErrorId id = ErrorId.InvalidFile) =>
        new(id, Invariant($"line {line}: {message}"));
}

internal enum StimTargetKind
{
    /// <summary>5</summary>
    Qubit,

    /// <summary>X5, Y5 or Z5</summary>
    Pauli,

    /// <summary>rec[-5]: the fifth last result.</summary>
    Record,

    /// <summary>sweep[5]: a bit that is set from outside for each shot.</summary>
    Sweep,

    /// <summary>The * between the factors of a Pauli product.</summary>
    Combiner,
}

/// <summary>One of the things that an instruction acts on.</summary>
/// <param name="Kind">Its kind.</param>
/// <param name="Value">Its number, without a sign.</param>
/// <param name="Letter">X, Y or Z for a Pauli target.</param>
/// <param name="IsInverted">Whether it has a ! in front, which inverts a measurement's result.</param>
internal readonly record struct StimTarget(StimTargetKind Kind, int Value, char Letter = 'Z', bool IsInverted = false);

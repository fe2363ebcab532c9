namespace QFidelity.Formats.Results;

/// <summary>Turns a key of a result into bits, bit 0 first.</summary>
/// <param name="key">As the reader stored it.</param>
/// <param name="width">The bits that the setting should give, for a key that is a number.</param>
internal delegate string KeySpelling(string key, int width);

/// <summary>A stretch of a result's bits that the circuit declared as one.</summary>
/// <param name="Name">Null if the file does not give it.</param>
/// <param name="Width">Its bits.</param>
internal sealed record ClassicalRegister(string? Name, int Width);

/// <summary>What a file says of one circuit, before it is matched to a setting.</summary>
/// <param name="place">Where it stands in its file.</param>
internal sealed class CircuitResult(JsonItem place)
{
    public string File { get; } = place.File;

    /// <summary>The start of a message.</summary>
    public string Where { get; } = place.Where;

    public ResultLabel Label { get; set; } = ResultLabel.None;

    /// <summary>It holds all the shots of the preparation that it names, and so answers no one setting.</summary>
    public bool IsPooled { get; set; }

    /// <summary>Its row in a table of parameters, from 0, where the file may list the rows in any order.</summary>
    public int? Row { get; set; }

    /// <summary>An id that its SDK gives this result and no other.</summary>
    public string? Job { get; set; }

    /// <summary>The shots that the file says were taken.</summary>
    public long? StatedShots { get; set; }

    public Dictionary<string, long> Counts { get; } = [];

    /// <summary>What some machines report in place of counts.</summary>
    public Probabilities? Probabilities { get; set; }

    public KeySpelling Spelling { get; set; } = static (key, _) => key;

    /// <summary>In the order of the spelled bits; empty if the file does not tell.</summary>
    public IReadOnlyList<ClassicalRegister> Registers { get; set; } = [];

    /// <summary>The name of each spelled bit, where they were put in the order of their names.</summary>
    public IReadOnlyList<string>? BitNames { get; set; }

    /// <summary>The qubit behind each bit, as a list for a message; null if the file does not tell.</summary>
    public string? Qubits { get; set; }

    public QFidelityException Invalid(string problem, ErrorId id = ErrorId.InvalidFile) =>
        new(id, $"{Where}: {problem}");
}

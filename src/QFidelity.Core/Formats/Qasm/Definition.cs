using System.Text;

namespace QFidelity.Formats.Qasm;

/// <summary>A file's own gate, whose body is evaluated anew for each set of angles.</summary>
internal sealed class Definition
{
    private readonly Dictionary<string, int> _parameters;
    private readonly Dictionary<string, int> _qubits;
    private readonly HashSet<string> _words;

    public Definition(Statement.GateDefinition source)
    {
        Source = source;
        _parameters = Positions(Heading.Parameters, taken: []);
        _qubits = Positions(Heading.Qubits, taken: [.. Heading.Parameters]);
        _words = [.. source.Words.SelectMany(words => words)];
        Wording = NeutralWording();
    }

    public Statement.GateDefinition Source { get; }

    public GateHeading Heading => Source.Heading;

    public string Name => Heading.Name;

    /// <summary>The gates that it applies.</summary>
    public List<BodyCall> Calls { get; } = [];

    /// <summary>
    /// Whether it holds a reset, as Qiskit's initialize does. It is then no unitary, and its statements are run in its
    /// place.
    /// </summary>
    public bool Resets { get; set; }

    /// <summary>The text without its spacing or its own choice of names, to compare with a second definition.</summary>
    public string Wording { get; }

    public bool UsesParameter(int position) => _words.Contains(Heading.Parameters[position]);

    public int Position(Operand operand) =>
        operand.Subscript is null && _qubits.TryGetValue(operand.Name, out int position)
            ? position
            : throw QasmError.Invalid(
                $"The body of {Excerpt.Of(Name)} may use only that gate's own qubits, by name and with no index."
            );

    private static Dictionary<string, int> Positions(string[] names, HashSet<string> taken)
    {
        Dictionary<string, int> positions = [];
        foreach (string name in names)
        {
            if (taken.Contains(name) || !positions.TryAdd(name, positions.Count))
                throw QasmError.Invalid(
                    $"{Excerpt.Of(name)} is listed twice in one gate's heading. Rename one of the two."
                );
        }

        return positions;
    }

    private string NeutralWording()
    {
        var wording = new StringBuilder(Invariant($"{_parameters.Count} {_qubits.Count}"));
        foreach (string[] words in Source.Words)
        {
            for (int i = 0; i < words.Length; i++)
            {
                // An argument may share its name with a gate or a function, as in 'x x;', so those are kept as they
                // are.
                bool isCalled = i == 0 || words[i - 1] == "@" || words.ElementAtOrDefault(i + 1) == "(";
                wording.Append(' ').Append(isCalled ? words[i] : NeutralName(words[i]));
            }
        }

        return wording.ToString();
    }

    private string NeutralName(string word)
    {
        if (_parameters.TryGetValue(word, out int position))
            return Invariant($"#p{position}");
        return _qubits.TryGetValue(word, out position) ? Invariant($"#q{position}") : word;
    }
}

/// <summary>One gate inside a definition.</summary>
/// <param name="Callee">What its name meant when the definition was read.</param>
/// <param name="Call">The statement.</param>
/// <param name="Qubits">Positions among the definition's own qubits.</param>
internal sealed record BodyCall(Callable Callee, Statement.Call Call, int[] Qubits);

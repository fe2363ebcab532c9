using System.Text;
using Superpower.Model;

namespace QFidelity.Formats.Qasm;

/// <summary>A gate statement, whose body is evaluated anew for each set of angles.</summary>
internal sealed class Definition(Statement.GateStart start)
{
    public string Name => start.Name;

    public Dictionary<string, int> Parameters { get; } = Positions(start.Parameters, []);

    public Dictionary<string, int> Qubits { get; } = Positions(start.Qubits, [.. start.Parameters]);

    public List<(GateTable.Entry Callee, Statement.Call Call, int[] Qubits)> Body { get; } = [];

    /// <summary>The text without its spacing or its own choice of names, to compare with a second definition.</summary>
    public StringBuilder Wording { get; } = new(Invariant($"{start.Parameters.Length} {start.Qubits.Length}"));

    public int Position(Operand operand) =>
        operand.Subscript is null && Qubits.TryGetValue(operand.Name, out int position)
            ? position
            : throw QasmError.Invalid(
                $"The body of {QasmError.Quote(Name)} may use only that gate's own qubits, by name and with no index."
            );

    public void Record(Token<Lexeme>[] statement)
    {
        // An argument may share its name with a gate or a function, as in 'x x;', so those are kept as they are.
        string[] words = Array.ConvertAll(statement, token => token.ToStringValue());
        for (int i = 0; i < words.Length; i++)
        {
            bool isCalled = i == 0 || words[i - 1] == "@" || words.ElementAtOrDefault(i + 1) == "(";
            Wording
                .Append(' ')
                .Append(
                    isCalled ? words[i]
                    : Parameters.TryGetValue(words[i], out int position) ? Invariant($"#p{position}")
                    : Qubits.TryGetValue(words[i], out position) ? Invariant($"#q{position}")
                    : words[i]
                );
        }
    }

    private static Dictionary<string, int> Positions(string[] names, HashSet<string> taken)
    {
        Dictionary<string, int> positions = [];
        foreach (string name in names)
        {
            if (taken.Contains(name) || !positions.TryAdd(name, positions.Count))
                throw QasmError.Invalid(
                    $"{QasmError.Quote(name)} is listed twice in one gate's heading. Rename one of the two."
                );
        }

        return positions;
    }
}

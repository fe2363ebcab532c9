using System.Text;
using QFidelity.Circuits;
using Superpower.Model;
using static QFidelity.Formats.Qasm.QasmError;
using static QFidelity.Formats.Qasm.Statement;

namespace QFidelity.Formats.Qasm;

/// <summary>Reads OpenQASM 2 or 3 that consists of gates and then measurements.</summary>
internal sealed class QasmReader
{
    private readonly QasmLexer lexer;
    private readonly CancellationToken cancellation;
    private readonly GateTable gates;
    private readonly Registers registers = new();
    private readonly CircuitBuilder builder = new();
    private readonly Stack<int> blockLines = [];
    private Scope scope = new([]);
    private Definition? definition;
    private double spent;

    /// <summary>The line to blame for a failure, or null while the lexer is looking for the next statement.</summary>
    private int? line;

    private QasmReader(string text, CancellationToken cancellation)
    {
        this.cancellation = cancellation;
        lexer = new(text, cancellation);
        gates = new(Spend);
    }

    public static Circuit ReadFile(string path, CancellationToken cancellation) => Read(TextFile.Read(path, Limits.CircuitBytes), path, cancellation);

    public static Circuit Read(string text, string fileName, CancellationToken cancellation)
    {
        Limits.Check(text.Length, Limits.CircuitBytes, $"The characters of {fileName}", "Use a shorter circuit.");
        var reader = new QasmReader(text, cancellation);
        try
        {
            return reader.ReadAll();
        }
        catch (QFidelityException error)
        {
            throw new QFidelityException(error.Id, Invariant($"{fileName}, line {reader.line ?? reader.lexer.Line}: {error.Message}"), error);
        }
    }

    private Circuit ReadAll()
    {
        while (lexer.NextStatement() is [var first, ..] tokens)
        {
            line = first.Position.Line;
            Statement statement = Parse(tokens);
            if (definition is null)
            {
                Run(statement, line.Value);
            }
            else
            {
                definition.Record(tokens);
                RunInside(definition, statement);
            }

            line = null;
        }

        if (blockLines.TryPeek(out int opened))
        {
            line = opened;
            throw Invalid("This block is never closed. Check that the file is complete.");
        }

        return builder.Build(registers);
    }

    private Statement Parse(Token<Lexeme>[] tokens)
    {
        var result = StatementGrammar.Parse(tokens);
        if (result.HasValue)
            return result.Value;

        var next = result.Remainder.ConsumeToken();
        line = (next.HasValue ? next.Value : tokens[^1]).Position.Line;
        string found = next.HasValue ? Quote(next.Value.ToStringValue()) : "the end of the file";
        string after = result.Remainder.Position > 0 ? $" after {Quote(tokens[result.Remainder.Position - 1].ToStringValue())}" : "";
        string advice = next.HasValue && !Ascii.IsValid(next.Value.ToStringValue()) ? " Retype it in plain characters, or save the file as UTF-8." : "";
        throw Invalid($"This is not valid OpenQASM. Expected {string.Join(" or ", result.Expectations ?? ["something else"])}{after}, and found {found}.{advice}");
    }

    private void Run(Statement statement, int at)
    {
        switch (statement)
        {
            case Call call:
                builder.Apply(gates.Resolve(call, scope), Array.ConvertAll(call.Operands, Qubits), at);
                break;
            case Measure measure:
                builder.Measure(Qubits(measure.Qubits), measure.Bits is null ? null : registers.Select(measure.Bits, scope, quantum: false), at);
                break;
            case Reset reset:
                foreach (Operand operand in reset.Operands)
                    builder.Reset(Counted(Qubits(operand)));
                break;
            case Idle idle:
                Array.ForEach(idle.Operands, operand => Qubits(operand));
                break;
            case Header { Version: >= 2 and < 4 } header:
                scope = scope with { IsVersion3 = header.Version >= 3 };
                break;
            case Header header:
                throw Invalid(Invariant($"OpenQASM {header.Version} is not supported. Export the circuit as version 2 or 3."));
            case Include include:
                Include(include.File);
                break;
            case Register register:
                registers.Declare(register, scope);
                if (register.Measured is not null)
                    Run(new Measure(register.Measured, new(register.Name)), at);
                break;
            case Constant constant:
                scope.Declare(constant);
                break;
            case Alias alias:
                Declare(alias);
                break;
            case GateStart or BoxStart:
                blockLines.Push(at);
                Limits.Check(blockLines.Count, Limits.Nesting, "The levels of blocks", "Flatten the circuit before exporting it.");
                definition = statement is GateStart start ? new(start) : null;
                break;
            case BlockEnd when !blockLines.TryPop(out _):
                throw Invalid("This '}' closes no block. Remove it.");
        }
    }

    private void RunInside(Definition open, Statement statement)
    {
        switch (statement)
        {
            case Call call:
                Spend(1);
                gates.AddCall(open, call);
                break;
            case Idle idle:
                Array.ForEach(idle.Operands, operand => open.Position(operand));
                break;
            case BlockEnd:
                line = blockLines.Pop();
                gates.Define(open);
                definition = null;
                break;
            default:
                throw Invalid($"The definition of {Quote(open.Name)} may hold only gates. Check that it ends with '}}'.");
        }
    }

    private void Include(string file)
    {
        string name = file[(file.LastIndexOfAny(['/', '\\']) + 1)..];
        if (name is not ("qelib1.inc" or "stdgates.inc"))
            throw Invalid($"{Quote(file)} cannot be included: only qelib1.inc and stdgates.inc are known. Paste its gate definitions into this file.");
        scope = scope with { IsVersion3 = scope.IsVersion3 || name == "stdgates.inc" };
    }

    private void Declare(Alias alias)
    {
        Selection first = registers.Select(alias.Parts[0], scope);
        int[] positions = [.. alias.Parts.SelectMany(part => Counted(registers.Select(part, scope, first.IsQuantum)).All)];
        registers.Add(alias.Name, new(first.IsQuantum, positions.Length, i => positions[i], first.IsSingle && alias.Parts.Length == 1));
    }

    private Selection Qubits(Operand operand) => registers.Select(operand, scope, quantum: true);

    private Selection Counted(Selection selection)
    {
        Spend(selection.Count);
        return selection;
    }

    /// <summary>Bounds the work that a short file can cause without adding to the circuit.</summary>
    private void Spend(double steps)
    {
        cancellation.ThrowIfCancellationRequested();
        spent += steps;
        Limits.Check(spent, Limits.Gates, "The gates inside definitions, with the qubits of resets and aliases,", "Flatten the circuit before exporting it.");
    }
}

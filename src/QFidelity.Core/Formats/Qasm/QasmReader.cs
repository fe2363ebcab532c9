using System.Text;
using Superpower.Model;
using static QFidelity.Formats.Qasm.QasmError;
using static QFidelity.Formats.Qasm.Statement;

namespace QFidelity.Formats.Qasm;

/// <summary>Reads OpenQASM 2 or 3 that consists of gates and then measurements.</summary>
internal sealed class QasmReader
{
    private readonly QasmLexer _lexer;
    private readonly CancellationToken _cancellation;
    private readonly GateTable _gates;
    private readonly Registers _registers = new();
    private readonly CircuitBuilder _builder = new();
    private readonly Stack<int> _blockLines = [];
    private Scope _scope = new([]);
    private Definition? _definition;
    private double _spent;

    /// <summary>The line to blame for a failure, or null while the lexer is looking for the next statement.</summary>
    private int? _line;

    private QasmReader(string text, CancellationToken cancellation)
    {
        _cancellation = cancellation;
        _lexer = new(text, cancellation);
        _gates = new(Spend);
    }

    public static Circuit ReadFile(string path, CancellationToken cancellation) =>
        Read(TextFile.Read(path, Limits.CircuitBytes), path, cancellation);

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
            throw new QFidelityException(
                error.Id,
                Invariant($"{fileName}, line {reader._line ?? reader._lexer.Line}: {error.Message}"),
                error
            );
        }
    }

    private Circuit ReadAll()
    {
        while (_lexer.NextStatement() is [var first, ..] tokens)
        {
            _line = first.Position.Line;
            Statement statement = Parse(tokens);
            if (_definition is null)
            {
                Run(statement, _line.Value);
            }
            else
            {
                _definition.Record(tokens);
                RunInside(_definition, statement);
            }

            _line = null;
        }

        if (_blockLines.TryPeek(out int opened))
        {
            _line = opened;
            throw Invalid("This block is never closed. Check that the file is complete.");
        }

        return _builder.Build(_registers);
    }

    private Statement Parse(Token<Lexeme>[] tokens)
    {
        var result = StatementGrammar.Parse(tokens);
        if (result.HasValue)
            return result.Value;

        var next = result.Remainder.ConsumeToken();
        _line = (next.HasValue ? next.Value : tokens[^1]).Position.Line;
        string found = next.HasValue ? Quote(next.Value.ToStringValue()) : "the end of the file";
        string after =
            result.Remainder.Position > 0
                ? $" after {Quote(tokens[result.Remainder.Position - 1].ToStringValue())}"
                : "";
        string advice =
            next.HasValue && !Ascii.IsValid(next.Value.ToStringValue())
                ? " Retype it in plain characters, or save the file as UTF-8."
                : "";
        throw Invalid(
            $"This is not valid OpenQASM. Expected "
                + $"{string.Join(" or ", result.Expectations ?? ["something else"])}{after}, and found {found}.{advice}"
        );
    }

    private void Run(Statement statement, int at)
    {
        switch (statement)
        {
            case Call call:
                _builder.Apply(_gates.Resolve(call, _scope), Array.ConvertAll(call.Operands, Qubits), at);
                break;
            case Measure measure:
                _builder.Measure(
                    Qubits(measure.Qubits),
                    measure.Bits is null ? null : _registers.Select(measure.Bits, _scope, quantum: false),
                    at
                );
                break;
            case Reset reset:
                foreach (Operand operand in reset.Operands)
                    _builder.Reset(Counted(Qubits(operand)));
                break;
            case Idle idle:
                Array.ForEach(idle.Operands, operand => Qubits(operand));
                break;
            case Header { Version: >= 2 and < 4 } header:
                _scope = _scope with { IsVersion3 = header.Version >= 3 };
                break;
            case Header header:
                throw Invalid(
                    Invariant($"OpenQASM {header.Version} is not supported. Export the circuit as version 2 or 3.")
                );
            case Include include:
                Include(include.File);
                break;
            case Register register:
                _registers.Declare(register, _scope);
                if (register.Measured is not null)
                    Run(new Measure(register.Measured, new(register.Name)), at);
                break;
            case Constant constant:
                _scope.Declare(constant);
                break;
            case Alias alias:
                Declare(alias);
                break;
            case GateStart or BoxStart:
                _blockLines.Push(at);
                Limits.Check(
                    _blockLines.Count,
                    Limits.Nesting,
                    "The levels of blocks",
                    "Flatten the circuit before exporting it."
                );
                _definition = statement is GateStart start ? new(start) : null;
                break;
            case BlockEnd when !_blockLines.TryPop(out _):
                throw Invalid("This '}' closes no block. Remove it.");
        }
    }

    private void RunInside(Definition open, Statement statement)
    {
        switch (statement)
        {
            case Call call:
                Spend(1);
                _gates.AddCall(open, call);
                break;
            case Idle idle:
                Array.ForEach(idle.Operands, operand => open.Position(operand));
                break;
            case BlockEnd:
                _line = _blockLines.Pop();
                _gates.Define(open);
                _definition = null;
                break;
            default:
                throw Invalid(
                    $"The definition of {Quote(open.Name)} may hold only gates. Check that it ends with '}}'."
                );
        }
    }

    private void Include(string file)
    {
        string name = file[(file.LastIndexOfAny(['/', '\\']) + 1)..];
        if (name is not ("qelib1.inc" or "stdgates.inc"))
            throw Invalid(
                $"{Quote(file)} cannot be included: only qelib1.inc and stdgates.inc are known. "
                    + $"Paste its gate definitions into this file."
            );
        _scope = _scope with { IsVersion3 = _scope.IsVersion3 || name == "stdgates.inc" };
    }

    private void Declare(Alias alias)
    {
        Selection first = _registers.Select(alias.Parts[0], _scope);
        int[] positions =
        [
            .. alias.Parts.SelectMany(part => Counted(_registers.Select(part, _scope, first.IsQuantum)).All),
        ];
        _registers.Add(
            alias.Name,
            new(first.IsQuantum, positions.Length, i => positions[i], first.IsSingle && alias.Parts.Length == 1)
        );
    }

    private Selection Qubits(Operand operand) => _registers.Select(operand, _scope, quantum: true);

    private Selection Counted(Selection selection)
    {
        Spend(selection.Count);
        return selection;
    }

    /// <summary>Bounds the work that a short file can cause without adding to the circuit.</summary>
    private void Spend(double steps)
    {
        _cancellation.ThrowIfCancellationRequested();
        _spent += steps;
        Limits.Check(
            _spent,
            Limits.Gates,
            "The gates inside definitions, with the qubits of resets and aliases,",
            "Flatten the circuit before exporting it."
        );
    }
}

namespace QFidelity.Formats.Qasm;

/// <summary>The names that a file, a block, a subroutine or a gate declares, and behind them those around it.</summary>
internal sealed class Scope
{
    private readonly Scope? _outer;
    private readonly Dictionary<string, Variable> _variables = [];
    private readonly Dictionary<string, Selection> _registers = [];

    /// <summary>The scope of a whole file.</summary>
    public Scope(QasmContext context) => Context = context;

    private Scope(Scope outer, bool isInsideGate)
    {
        _outer = outer;
        Context = outer.Context;
        IsInsideGate = isInsideGate;
    }

    public QasmContext Context { get; }

    public bool IsGlobal => _outer is null;

    /// <summary>Whether this is the body of a gate, which sees neither bits nor subroutines.</summary>
    public bool IsInsideGate { get; }

    private Scope Global => _outer?.Global ?? this;

    public Scope ForBlock() => new(this, IsInsideGate);

    public Scope ForSubroutine() => new(Global, isInsideGate: false);

    /// <summary>The scope of a gate's body, with a value for each of its angles.</summary>
    public Scope ForGate(IEnumerable<string> parameters, IEnumerable<Value> angles)
    {
        var scope = new Scope(Global, isInsideGate: true);
        foreach (var (name, angle) in parameters.Zip(angles))
            scope.Add(name, Variable.Parameter(name, angle));
        return scope;
    }

    public void Add(string name, Variable variable)
    {
        if (!_variables.TryAdd(name, variable))
            throw QasmError.DeclaredTwice(name);
    }

    public void Add(string name, Selection register)
    {
        if (!_registers.TryAdd(name, register))
            throw QasmError.DeclaredTwice(name);
    }

    /// <summary>Null also where a register of that name hides it.</summary>
    public Variable? FindVariable(string name) =>
        _variables.GetValueOrDefault(name) ?? (_registers.ContainsKey(name) ? null : _outer?.FindVariable(name));

    public Selection? FindRegister(string name) => _registers.GetValueOrDefault(name) ?? _outer?.FindRegister(name);

    /// <summary>The qubits or bits that an operand names.</summary>
    public Selection Select(Operand operand) => Context.Registers.Find(operand.Name, this).Within(operand, this);

    public Selection Qubits(Operand operand) => Select(operand).Expect(quantum: true, operand.Name);

    public Selection Bits(Operand operand) => Select(operand).Expect(quantum: false, operand.Name);

    /// <summary>The value of a variable, of some bits, or of a built-in constant.</summary>
    public Value Read(Operand operand)
    {
        if (FindVariable(operand.Name) is Variable variable)
        {
            variable.IsFixed |= IsInsideGate;
            return operand.Subscript is null ? variable.Value : throw BitsOfNumber(operand);
        }

        if (!IsInsideGate && FindRegister(operand.Name) is { IsQuantum: false })
            return Value.Of([.. Bits(operand).All.Select(Context.Bits.Read)]);

        return operand switch
        {
            ("pi" or "π", null) => new(Math.PI),
            ("tau" or "τ", null) => new(Math.Tau),
            ("euler" or "ℇ", null) => new(Math.E),
            ("true" or "false", null) => Value.Of(operand.Name == "true"),
            _ => throw QasmError.Invalid(
                $"{Excerpt.Of(operand.Name)} has no value. Give every parameter a number before exporting the circuit."
            ),
        };
    }

    public static QFidelityException BitsOfNumber(Operand operand) =>
        QasmError.Unsupported($"Indexing the bits of the number {Excerpt.Of(operand.Name)}", "Declare it as bit[n].");
}

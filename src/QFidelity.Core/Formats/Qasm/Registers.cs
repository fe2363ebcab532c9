using System.Globalization;

namespace QFidelity.Formats.Qasm;

/// <summary>The qubits or bits that an operand names, by their positions in declaration order.</summary>
/// <param name="IsQuantum">Qubits, not bits.</param>
/// <param name="Count">How many.</param>
/// <param name="At">The position of each.</param>
/// <param name="IsSingle">One qubit rather than a list, so that it is repeated beside a whole register.</param>
internal sealed record Selection(bool IsQuantum, int Count, Func<int, int> At, bool IsSingle = false)
{
    public IEnumerable<int> All => Enumerable.Range(0, Count).Select(At);
}

/// <summary>A file's registers and aliases.</summary>
internal sealed class Registers
{
    private readonly Dictionary<string, Selection> _byName = [];
    private int _qubits;

    public int Bits { get; private set; }

    /// <summary>Whether qubits have been named as $n.</summary>
    public bool IsPhysical { get; private set; }

    /// <summary>Whether qubits have been named through a register.</summary>
    private bool IsVirtual { get; set; }

    public void Declare(Statement.Register register, Scope scope)
    {
        double size = register.Size is null ? 1 : scope.Positive(register.Size);
        int first = register.IsQuantum ? _qubits : Bits;
        CheckDeclared(first + size);
        Add(register.Name, new(register.IsQuantum, (int)size, i => first + i, IsSingle: register.Size is null));
        if (register.IsQuantum)
            _qubits += (int)size;
        else
            Bits += (int)size;
    }

    public void Add(string name, Selection selection)
    {
        if (!_byName.TryAdd(name, selection))
            throw QasmError.Invalid(
                $"{QasmError.Quote(name)} is declared twice. A file holds one circuit, with a name for each register."
            );
    }

    public Selection Select(Operand operand, Scope scope, bool quantum)
    {
        Selection selection = Select(operand, scope);
        if (selection.IsQuantum != quantum)
            throw QasmError.Invalid(
                $"{QasmError.Quote(operand.Name)} holds {(quantum ? "bits, and qubits" : "qubits, and bits")} are "
                    + $"needed here."
            );
        return selection;
    }

    public Selection Select(Operand operand, Scope scope)
    {
        Selection whole = Find(operand.Name);
        switch (operand.Subscript)
        {
            case Subscript.Index index:
                int position = whole.At(Index(index.Value));
                return new(whole.IsQuantum, 1, _ => position, IsSingle: true);
            case Subscript.Set set:
                int[] indices = Array.ConvertAll(set.Values, Index);
                return new(whole.IsQuantum, indices.Length, i => whole.At(indices[i]));
            case Subscript.Slice slice:
                double step = slice.Step is null ? 1 : scope.Whole(slice.Step);
                int first =
                    slice.First is not null ? Index(slice.First)
                    : step > 0 ? 0
                    : whole.Count - 1;
                int last =
                    slice.Last is not null ? Index(slice.Last)
                    : step > 0 ? whole.Count - 1
                    : 0;
                if (step == 0 || (last - first) / step < 0)
                    throw QasmError.Invalid(
                        $"The slice of {QasmError.Quote(operand.Name)} is empty. "
                            + $"Write it as first:last or first:step:last."
                    );
                return new(whole.IsQuantum, 1 + (int)((last - first) / step), i => whole.At(first + (int)(i * step)));
            default:
                return whole;
        }

        // OpenQASM 3 counts a negative index from the end.
        int Index(Expression expression) =>
            scope.Whole(expression) is var index && index < whole.Count && index >= -whole.Count
                ? (int)(index < 0 ? index + whole.Count : index)
                : throw QasmError.Invalid(
                    Invariant(
                        $"{QasmError.Quote(operand.Name)} has no index {index}. "
                            + $"Its indices run from 0 to {whole.Count - 1}."
                    )
                );
    }

    private static void CheckDeclared(double count) =>
        Limits.Check(
            count,
            Limits.DeclaredBits,
            "The declared qubits or bits",
            "Declare only those that the device has."
        );

    private Selection Find(string name)
    {
        bool physical = name[0] == '$';
        Selection found = physical
            ? Physical(name)
            : _byName.GetValueOrDefault(name)
                ?? throw QasmError.Invalid(
                    $"{QasmError.Quote(name)} is not a declared register. Declare it before it is used."
                );
        IsPhysical |= physical;
        IsVirtual |= !physical && found.IsQuantum;
        if (IsPhysical && IsVirtual)
            throw QasmError.Invalid(
                "The circuit mixes physical qubits such as $0 with declared ones, so their order is unknown. "
                    + "Use one kind."
            );
        return found;
    }

    private static Selection Physical(string name)
    {
        if (!double.TryParse(name.AsSpan(1), NumberStyles.None, CultureInfo.InvariantCulture, out double number))
            throw QasmError.Invalid($"{QasmError.Quote(name)} is not a physical qubit. Write $ and a whole number.");
        CheckDeclared(number + 1);
        return new(IsQuantum: true, 1, _ => (int)number, IsSingle: true);
    }
}

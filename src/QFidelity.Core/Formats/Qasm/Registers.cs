using System.Globalization;

namespace QFidelity.Formats.Qasm;

/// <summary>One bit of a register.</summary>
internal readonly record struct DeclaredBit(string Register, int Index);

/// <summary>Gives each qubit and bit that a file declares its position.</summary>
internal sealed class Registers
{
    private readonly List<DeclaredBit> _bits = [];
    private int _qubits;
    private int _localBits;
    private bool _isVirtual;

    /// <summary>The bits that are declared outside any block, by position. A device reports those.</summary>
    public IReadOnlyList<DeclaredBit> Bits => _bits;

    /// <summary>Whether qubits have been named as $n.</summary>
    public bool IsPhysical { get; private set; }

    /// <summary>The bits of blocks and subroutines have positions after all that a file may declare.</summary>
    public static bool IsLocalBit(int position) => position >= Limits.DeclaredBits;

    /// <summary>Adds a register of qubits or bits to a scope.</summary>
    public Selection Declare(Statement.Declaration declaration, Scope scope)
    {
        double size = declaration.Size is null ? 1 : scope.Positive(declaration.Size);
        bool isQuantum = declaration.Type == "qubit";
        int first = isQuantum ? NewQubits(size, scope) : NewBits(size, declaration.Name, scope);
        var register = new Selection(isQuantum, (int)size, i => first + i, IsSingle: declaration.Size is null);
        scope.Add(declaration.Name, register);
        return register;
    }

    /// <summary>The register, alias or physical qubit of this name.</summary>
    public Selection Find(string name, Scope scope)
    {
        bool isPhysical = name[0] == '$';
        Selection found = (isPhysical ? Physical(name) : scope.FindRegister(name))
            ?? throw QasmError.Invalid($"{Excerpt.Of(name)} is not a declared register. Declare it before it is used.");

        // A name inside a subroutine may stand for a physical qubit that was passed in.
        IsPhysical |= isPhysical;
        _isVirtual |= !isPhysical && found.IsQuantum && _qubits > 0;
        if (IsPhysical && _isVirtual)
            throw QasmError.Unsupported(
                "A circuit that mixes physical qubits such as $0 with declared ones",
                "Their order is unknown, so use one kind."
            );
        return found;
    }

    private static void CheckDeclared(double count) =>
        Limits.Check(
            count,
            Limits.DeclaredBits,
            "The declared qubits or bits",
            "Declare only those that the device has."
        );

    private static Selection Physical(string name)
    {
        if (!double.TryParse(name.AsSpan(1), NumberStyles.None, CultureInfo.InvariantCulture, out double number))
            throw QasmError.Invalid($"{Excerpt.Of(name)} is not a physical qubit. Write $ and a whole number.");
        CheckDeclared(number + 1);
        return Selection.One(isQuantum: true, (int)number);
    }

    /// <returns>The position of the first.</returns>
    private int NewQubits(double count, Scope scope)
    {
        if (!scope.IsGlobal)
            throw QasmError.Invalid("Qubits must be declared outside any block.");
        CheckDeclared(_qubits + count);
        _qubits += (int)count;
        return _qubits - (int)count;
    }

    /// <returns>The position of the first.</returns>
    private int NewBits(double count, string name, Scope scope)
    {
        if (scope.IsGlobal)
        {
            CheckDeclared(_bits.Count + count);
            _bits.AddRange(Enumerable.Range(0, (int)count).Select(i => new DeclaredBit(name, i)));
            return _bits.Count - (int)count;
        }

        scope.Context.Budget.SpendOnBits(count);
        _localBits += (int)count;
        return Limits.DeclaredBits + _localBits - (int)count;
    }
}

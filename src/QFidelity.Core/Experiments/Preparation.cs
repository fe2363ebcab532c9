namespace QFidelity.Experiments;

/// <summary>
/// What a device is given: a product of Pauli eigenstates, written X+Z-, or one of the target's own states, written
/// psi:01. Immutable and bit-packed. Preparations sort as their text does.
/// </summary>
internal sealed class Preparation : IEquatable<Preparation>, IComparable<Preparation>
{
    private readonly PauliString? _axes;
    private readonly BitString _bits;
    private readonly int _hash;

    private Preparation(PauliString? axes, BitString bits)
    {
        _axes = axes;
        _bits = bits;
        _hash = axes is null ? bits.GetHashCode() : HashCode.Combine(bits, Bits.Hash(axes.X), Bits.Hash(axes.Z));
    }

    public int Qubits => _bits.Length;

    /// <summary>Whether it is one of the target's own states, and not a product state.</summary>
    public bool IsOwnState => _axes is null;

    /// <summary>For a product state, the axis of each qubit: a string without I. Do not change it.</summary>
    public PauliString Axes => _axes ?? throw new InvalidOperationException("A target's own state has no axes.");

    /// <summary>For a product state, a 1 for each qubit in the −1 eigenstate.</summary>
    public BitString Signs => _bits;

    /// <summary>For one of the target's own states, the outcome that stands for it.</summary>
    public Outcome State => new(_bits);

    /// <summary>For a product state of a few qubits, its axes as an index into tables of Pauli strings.</summary>
    public AxisString AxisString => AxisString.Of(Axes);

    public static bool operator ==(Preparation? left, Preparation? right) => Equals(left, right);

    public static bool operator !=(Preparation? left, Preparation? right) => !Equals(left, right);

    /// <param name="axes">A positive string without I. It is not copied: do not change it.</param>
    /// <param name="signs">A 1 for each qubit in the −1 eigenstate.</param>
    public static Preparation Product(PauliString axes, BitString signs) => new(axes, signs);

    /// <summary>The product state on these axes whose signs spell a number, qubit 0 highest.</summary>
    public static Preparation Product(AxisString axes, int signs) =>
        new(PauliString.FromIndex(axes.Index, axes.Qubits), BitString.FromNumber(signs, axes.Qubits));

    public static Preparation OwnState(Outcome outcome) => new(null, outcome.Bits);

    /// <summary>Reads any spelling that <see cref="PreparationText"/> knows, or throws InvalidCounts.</summary>
    public static Preparation Parse(string text)
    {
        text = PreparationText.Normalize(text);
        if (PreparationText.IsOwnState(text))
            return new Preparation(null, BitString.Parse(text[PreparationText.StatePrefix.Length..]));

        int qubits = text.Length / 2;
        var axes = new PauliString(qubits);
        ulong[] minus = Bits.Zeros(qubits);
        for (int qubit = 0; qubit < qubits; qubit++)
        {
            axes[qubit] = text[2 * qubit];
            Bits.Set(minus, qubit, text[2 * qubit + 1] == '-');
        }

        return new Preparation(axes, new BitString(minus, qubits));
    }

    /// <summary>The product state of a whole, from the states of its parts and the qubits that each is on.</summary>
    public static Preparation Combine(IReadOnlyList<Preparation> parts, IReadOnlyList<int[]> places)
    {
        int qubits = parts.Sum(part => part.Qubits);
        var axes = new PauliString(qubits);
        ulong[] minus = Bits.Zeros(qubits);
        for (int part = 0; part < parts.Count; part++)
        {
            Bits.Place(parts[part].Axes.X, places[part], axes.X);
            Bits.Place(parts[part].Axes.Z, places[part], axes.Z);
            Bits.Place(parts[part].Signs.Words, places[part], minus);
        }

        return new Preparation(axes, new BitString(minus, qubits));
    }

    /// <summary>The eigenvalue, ±1, of an unsigned string whose letters are this product state's axes or I.</summary>
    public int Eigenvalue(PauliString pauli) => Bits.Dot(pauli.Support, Signs.Words) ? -1 : 1;

    /// <summary>The product state of these qubits, in that order.</summary>
    public Preparation Select(int[] qubits) => new(Axes.Within(qubits), Signs.Select(qubits));

    public int CompareTo(Preparation? other)
    {
        if (other is null)
            return 1;
        if (IsOwnState != other.IsOwnState)
            return IsOwnState.CompareTo(other.IsOwnState);
        if (IsOwnState || Qubits != other.Qubits)
            return _bits.CompareTo(other._bits);

        int byAxis = Axes.FirstDifference(other.Axes);
        int bySign = Bits.FirstDifference(Signs.Words, other.Signs.Words);
        bool axisDecides = byAxis >= 0 && (bySign < 0 || byAxis <= bySign);
        return axisDecides ? Axes[byAxis].CompareTo(other.Axes[byAxis]) : Signs.CompareTo(other.Signs);
    }

    public bool Equals(Preparation? other) =>
        ReferenceEquals(this, other) || (other is not null && _hash == other._hash && CompareTo(other) == 0);

    public override bool Equals(object? obj) => Equals(obj as Preparation);

    public override int GetHashCode() => _hash;

    public override string ToString() =>
        IsOwnState ? PreparationText.StatePrefix + _bits : string.Create(2 * Qubits, this, Spell);

    private static void Spell(Span<char> text, Preparation state)
    {
        for (int qubit = 0; qubit < state.Qubits; qubit++)
        {
            text[2 * qubit] = state.Axes[qubit];
            text[2 * qubit + 1] = state.Signs[qubit] ? '-' : '+';
        }
    }
}

namespace QFidelity.Circuits;

/// <summary>
/// When a gate runs, as a function of outcome bits that have been measured before it. Build one with the static
/// methods, which fold constants away. Immutable.
/// </summary>
internal abstract record Condition
{
    private Condition() { }

    public static Condition Always { get; } = new Parity([], IsOdd: false);

    public static Condition Never { get; } = new Parity([], IsOdd: true);

    public bool IsAlways => this is Parity { Bits: [], IsOdd: false };

    public bool IsNever => this is Parity { Bits: [], IsOdd: true };

    /// <summary>The outcome bits that it looks at. A bit may be listed more than once.</summary>
    public abstract IEnumerable<int> BitsRead { get; }

    /// <summary>How many bits and parts it has, which is about the work of any operation on it.</summary>
    public abstract int Size { get; }

    /// <summary>The condition of the else branch.</summary>
    public abstract Condition Negated();

    /// <param name="bit">The recorded value of an outcome bit.</param>
    public abstract bool Holds(Func<int, bool> bit);

    /// <param name="bit">Each outcome bit's new number.</param>
    public abstract Condition Renumbered(Func<int, int> bit);

    public static Condition BitIs(int bit, bool value) => new Parity([bit], value);

    public static Condition AllOf(IEnumerable<Condition> conditions)
    {
        Condition[] parts =
        [
            .. conditions.SelectMany(part => part is All all ? all.Parts : [part]).Where(part => !part.IsAlways),
        ];
        if (Array.Exists(parts, part => part.IsNever))
            return Never;
        return parts switch
        {
            [] => Always,
            [var only] => only,
            _ => new All(parts),
        };
    }

    public static Condition AnyOf(IEnumerable<Condition> conditions) =>
        AllOf(conditions.Select(part => part.Negated())).Negated();

    /// <summary>
    /// Holds when the sum of the bits is odd, or when it is even. A Pauli gate under such a condition keeps a circuit
    /// Clifford.
    /// </summary>
    /// <param name="Bits">Distinct outcome bits.</param>
    /// <param name="IsOdd">The parity that makes it hold.</param>
    public sealed record Parity(int[] Bits, bool IsOdd) : Condition
    {
        public override IEnumerable<int> BitsRead => Bits;

        public override int Size => 1 + Bits.Length;

        public override Condition Negated() => this with { IsOdd = !IsOdd };

        public override bool Holds(Func<int, bool> bit) => int.IsOddInteger(Bits.Count(bit)) == IsOdd;

        public override Condition Renumbered(Func<int, int> bit) => this with { Bits = [.. Bits.Select(bit)] };

        /// <summary>Holds when exactly one of the two does.</summary>
        public Parity Xor(Parity other)
        {
            SortedSet<int> bits = [.. Bits];
            bits.SymmetricExceptWith(other.Bits);
            return new([.. bits], IsOdd == other.IsOdd);
        }
    }

    /// <summary>Holds when every part does, as when a register is compared with a value.</summary>
    public sealed record All(Condition[] Parts) : Condition
    {
        public override IEnumerable<int> BitsRead => Parts.SelectMany(part => part.BitsRead);

        public override int Size => 1 + Parts.Sum(part => part.Size);

        public override Condition Negated() => new Any(Array.ConvertAll(Parts, part => part.Negated()));

        public override bool Holds(Func<int, bool> bit) => Array.TrueForAll(Parts, part => part.Holds(bit));

        public override Condition Renumbered(Func<int, int> bit) =>
            new All(Array.ConvertAll(Parts, part => part.Renumbered(bit)));
    }

    /// <summary>Holds when at least one part does.</summary>
    public sealed record Any(Condition[] Parts) : Condition
    {
        public override IEnumerable<int> BitsRead => Parts.SelectMany(part => part.BitsRead);

        public override int Size => 1 + Parts.Sum(part => part.Size);

        public override Condition Negated() => new All(Array.ConvertAll(Parts, part => part.Negated()));

        public override bool Holds(Func<int, bool> bit) => Array.Exists(Parts, part => part.Holds(bit));

        public override Condition Renumbered(Func<int, int> bit) =>
            new Any(Array.ConvertAll(Parts, part => part.Renumbered(bit)));
    }
}

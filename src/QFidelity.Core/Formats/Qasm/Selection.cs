namespace QFidelity.Formats.Qasm;

/// <summary>The qubits or bits that an operand names, by their positions in declaration order.</summary>
/// <param name="IsQuantum">Qubits, not bits.</param>
/// <param name="Count">How many.</param>
/// <param name="At">The position of each.</param>
/// <param name="IsSingle">One qubit rather than a list, so that it is repeated beside a whole register.</param>
internal sealed record Selection(bool IsQuantum, int Count, Func<int, int> At, bool IsSingle = false)
{
    public IEnumerable<int> All => Enumerable.Range(0, Count).Select(At);

    public static Selection One(bool isQuantum, int position) => new(isQuantum, 1, _ => position, IsSingle: true);

    /// <summary>The qubits of each use of a gate: one use, or one for each position of its whole registers.</summary>
    public static IEnumerable<int[]> Broadcast(Selection[] operands)
    {
        int repeats = Array.Find(operands, operand => !operand.IsSingle)?.Count ?? 1;
        if (Array.Exists(operands, operand => !operand.IsSingle && operand.Count != repeats))
            throw QasmError.Invalid(
                "The registers given to this gate differ in size. Give registers of one size, or single qubits."
            );

        for (int i = 0; i < repeats; i++)
            yield return Distinct(Array.ConvertAll(operands, operand => operand.At(operand.IsSingle ? 0 : i)));
    }

    public static int[] Distinct(int[] qubits) =>
        qubits.Length < 2 || qubits.Distinct().Count() == qubits.Length
            ? qubits
            : throw QasmError.Invalid("A gate is given the same qubit twice. Its qubits must all differ.");

    /// <summary>Itself, if it is of the kind that is needed.</summary>
    public Selection Expect(bool quantum, string name)
    {
        if (IsQuantum == quantum)
            return this;
        string mismatch = quantum ? "bits, and qubits" : "qubits, and bits";
        throw QasmError.Invalid($"{Excerpt.Of(name)} holds {mismatch} are needed here.");
    }

    /// <summary>The part of this register that an operand's subscript picks.</summary>
    public Selection Within(Operand operand, Scope scope)
    {
        switch (operand.Subscript)
        {
            case Subscript.Index index:
                return One(IsQuantum, At(Index(index.Value)));
            case Subscript.Set set:
                int[] indices = Array.ConvertAll(set.Values, Index);
                return new(IsQuantum, indices.Length, i => At(indices[i]));
            case Subscript.Slice slice:
                double step = slice.Step is null ? 1 : scope.Whole(slice.Step);
                int defaultFirst = step > 0 ? 0 : Count - 1;
                int first = slice.First is null ? defaultFirst : Index(slice.First);
                int last = slice.Last is null ? Count - 1 - defaultFirst : Index(slice.Last);
                if (step == 0 || (last - first) / step < 0)
                    throw QasmError.Invalid(
                        $"The slice of {Excerpt.Of(operand.Name)} is empty. Write it as first:last or first:step:last."
                    );
                return new(IsQuantum, 1 + (int)((last - first) / step), i => At(first + (int)(i * step)));
            default:
                return this;
        }

        // OpenQASM 3 counts a negative index from the end.
        int Index(Expression expression)
        {
            double index = scope.Whole(expression);
            if (index >= Count || index < -Count)
                throw QasmError.Invalid(
                    Invariant(
                        $"{Excerpt.Of(operand.Name)} has no index {index}. Its indices run from 0 to {Count - 1}."
                    )
                );
            return (int)(index < 0 ? index + Count : index);
        }
    }
}

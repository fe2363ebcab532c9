namespace QFidelity.Circuits;

/// <summary>How a circuit's qubits and outcome bits sit among those that its file declares.</summary>
/// <param name="QubitNumbers">Each qubit's position in declaration order, or its $n. Ascending.</param>
/// <param name="IsPhysical">Whether the file wrote its qubits as $n.</param>
/// <param name="ClassicalBits">How many classical bits the file declares.</param>
/// <param name="ClassicalIndex">Each outcome bit's position among them. Ascending.</param>
internal sealed record CircuitLayout(
    IReadOnlyList<int> QubitNumbers,
    bool IsPhysical,
    int ClassicalBits,
    IReadOnlyList<int> ClassicalIndex
)
{
    /// <summary>
    /// What a device's results call each outcome bit, such as syn[0]. Null where the order of the names is that of the
    /// bits.
    /// </summary>
    public IReadOnlyList<string>? BitNames { get; init; }

    /// <summary>Whether the file reset every qubit before its first use, which singles out no ancilla.</summary>
    public bool ResetsEveryQubit { get; init; }

    /// <summary>The layout where nothing is declared but what is used.</summary>
    public static CircuitLayout Plain(int qubits, int bits) => new(UpTo(qubits), IsPhysical: false, bits, UpTo(bits));

    /// <summary>
    /// The layout of circuits side by side. They keep their qubit numbers only where those ascend from first to last.
    /// </summary>
    public static CircuitLayout Join(IReadOnlyList<CircuitLayout> parts)
    {
        if (parts is [CircuitLayout only])
            return only;

        List<int> classicalIndex = [];
        int classicalBits = 0;
        foreach (CircuitLayout part in parts)
        {
            classicalIndex.AddRange(part.ClassicalIndex.Select(index => classicalBits + index));
            classicalBits += part.ClassicalBits;
        }

        int[] numbers = [.. parts.SelectMany(part => part.QubitNumbers)];
        bool ascend = numbers.Zip(numbers.Skip(1)).All(pair => pair.First < pair.Second);
        return ascend
            ? new(numbers, parts.All(part => part.IsPhysical), classicalBits, classicalIndex)
            : new(UpTo(numbers.Length), IsPhysical: false, classicalBits, classicalIndex);
    }

    private static int[] UpTo(int count) => [.. Enumerable.Range(0, count)];
}

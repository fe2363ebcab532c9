namespace QFidelity.Experiments;

/// <summary>
/// For each qubit, the chance e that it arrives in the opposite eigenstate. That shrinks every Pauli string by 1 − 2e
/// for each of its letters.
/// </summary>
internal sealed class PreparationError
{
    private readonly double[] _chances;

    private PreparationError(double[] chances) =>
        (_chances, IsNone) = (chances, !chances.AsSpan().ContainsAnyExcept(0));

    public IReadOnlyList<double> Chances => _chances;

    public bool IsNone { get; }

    /// <summary>The most that a correction can magnify a score.</summary>
    public double LargestGain => Gain(Enumerable.Range(0, _chances.Length));

    public static PreparationError None(int qubits) => new(new double[qubits]);

    /// <summary>From what a user gave: nothing, one value for every qubit, or one for each.</summary>
    public static PreparationError From(IReadOnlyList<double>? values, int qubits)
    {
        if (values is null)
            return None(qubits);
        if (values.Count != 1 && values.Count != qubits)
            throw new QFidelityException(
                ErrorId.QubitMismatch,
                Invariant(
                    $"-PreparationError has {values.Count} values and the target has {qubits} qubits. "
                        + $"Give one value, or one for each qubit."
                )
            );
        foreach (double value in values.Where(value => value is not (>= 0 and < 0.5)))
            throw new QFidelityException(
                ErrorId.InvalidArgument,
                Invariant(
                    $"-PreparationError is {value}, but must be at least 0 and below 0.5, where a preparation says "
                        + $"nothing."
                )
            );
        return new([.. Enumerable.Range(0, qubits).Select(qubit => values[qubit % values.Count])]);
    }

    public PreparationError Select(int[] qubits) => new(Array.ConvertAll(qubits, qubit => _chances[qubit]));

    /// <summary>The factor that undoes the shrinking of a string with a letter wherever any of these has one.</summary>
    public double Gain(IEnumerable<PauliString> paulis) =>
        IsNone ? 1 : Gain(paulis.SelectMany(pauli => Bits.Ones(pauli.Support)).Distinct());

    /// <summary>The same for every mask of qubits, qubit 0 highest, for a few qubits.</summary>
    public double[] Gains() =>
        [
            .. Enumerable
                .Range(0, 1 << _chances.Length)
                .Select(mask =>
                    Gain(
                        Enumerable
                            .Range(0, _chances.Length)
                            .Where(qubit => (mask >> (_chances.Length - 1 - qubit) & 1) != 0)
                    )
                ),
        ];

    private double Gain(IEnumerable<int> qubits) =>
        qubits.Aggregate(1.0, (gain, qubit) => gain / (1 - 2 * _chances[qubit]));
}

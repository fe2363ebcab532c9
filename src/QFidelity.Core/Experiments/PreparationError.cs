namespace QFidelity.Experiments;

/// <summary>
/// For each qubit, the chance e that it arrives in the opposite eigenstate. That shrinks every Pauli string by 1 − 2e
/// for each of its letters. A wrong reading of an output qubit does the same, and is held in <see cref="Final"/>.
/// </summary>
internal sealed class PreparationError
{
    private readonly double[] _chances;

    private PreparationError(double[] chances, PreparationError? final = null)
    {
        _chances = chances;
        Final = final is { IsNone: false } ? final : null;
        IsNone = Final is null && !chances.AsSpan().ContainsAnyExcept(0);
    }

    public IReadOnlyList<double> Chances => _chances;

    /// <summary>For a target that keeps its state, the error of each output's readout. Null if there is none.</summary>
    public PreparationError? Final { get; }

    /// <summary>Whether there is nothing to correct, on the inputs or on the outputs.</summary>
    public bool IsNone { get; }

    /// <summary>The most that a correction can magnify a score.</summary>
    public double LargestGain => Gain(Enumerable.Range(0, _chances.Length));

    public static PreparationError None(int qubits) => new(new double[qubits]);

    /// <summary>From what a user gave: nothing, one value for every qubit, or one for each.</summary>
    public static PreparationError From(IReadOnlyList<double>? values, int qubits) =>
        values is null ? None(qubits) : new(Checked(values, qubits, "-PreparationError", "qubit", "preparation"));

    /// <summary>The same, with what a user gave as the error of the final readout.</summary>
    public PreparationError WithFinal(IReadOnlyList<double>? values, int outputs)
    {
        if (values is null)
            return this;
        if (outputs == 0)
        {
            throw new QFidelityException(
                ErrorId.InvalidArgument,
                "-FinalReadoutError describes the readout of the state that a measurement leaves, and the target "
                    + "was made without -KeepsState. Leave it out."
            );
        }

        return new(_chances, new(Checked(values, outputs, "-FinalReadoutError", "output qubit", "reading")));
    }

    public PreparationError WithoutFinal() => Final is null ? this : new(_chances);

    /// <summary>The error of the inputs and then of so many outputs, as if all were prepared.</summary>
    public PreparationError Joint(int outputs) => new([.. _chances, .. Final?._chances ?? new double[outputs]]);

    public PreparationError Select(int[] qubits) => new(Array.ConvertAll(qubits, qubit => _chances[qubit]));

    public PreparationError Select(int[] inputs, int[] outputs) => new(Select(inputs)._chances, Final?.Select(outputs));

    /// <summary>The factor that undoes the shrinking of a string.</summary>
    public double Gain(PauliString pauli) => IsNone ? 1 : Gain(Bits.Ones(pauli.Support));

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

    private static double[] Checked(
        IReadOnlyList<double> values,
        int qubits,
        string parameter,
        string qubit,
        string act
    )
    {
        if (values.Count != 1 && values.Count != qubits)
        {
            throw new QFidelityException(
                ErrorId.QubitMismatch,
                Invariant(
                    $"{parameter} has {values.Count} values and the target has {qubits} {qubit}s. "
                        + $"Give one value, or one for each {qubit}."
                )
            );
        }

        foreach (double value in values.Where(value => value is not (>= 0 and < 0.5)))
        {
            throw new QFidelityException(
                ErrorId.InvalidArgument,
                Invariant($"{parameter} is {value}, but must be at least 0 and below 0.5, where a {act} says nothing.")
            );
        }

        return [.. Enumerable.Range(0, qubits).Select(at => values[at % values.Count])];
    }

    private double Gain(IEnumerable<int> qubits) =>
        qubits.Aggregate(1.0, (gain, qubit) => gain / (1 - 2 * _chances[qubit]));
}

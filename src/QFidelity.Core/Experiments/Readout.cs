namespace QFidelity.Experiments;

/// <summary>
/// The axis along which each output qubit is read after a measurement that keeps the state, such as XZ.
/// </summary>
/// <param name="axes">A positive string without I. It is not copied: do not change it.</param>
internal sealed class Readout(PauliString axes) : IEquatable<Readout>, IComparable<Readout>
{
    private readonly int _hash = HashCode.Combine(Bits.Hash(axes.X), Bits.Hash(axes.Z));

    /// <summary>Do not change it.</summary>
    public PauliString Axes => axes;

    public int Qubits => axes.Qubits;

    public static bool operator ==(Readout? left, Readout? right) => Equals(left, right);

    public static bool operator !=(Readout? left, Readout? right) => !Equals(left, right);

    /// <summary>Reads a letter for each qubit, in either case, or throws InvalidCounts.</summary>
    public static Readout Parse(string text)
    {
        string letters = text.Trim().ToUpperInvariant();
        if (letters.Length == 0 || letters.AsSpan().ContainsAnyExcept('X', 'Y', 'Z'))
        {
            throw new QFidelityException(
                ErrorId.InvalidCounts,
                $"{Excerpt.Of(text)} is not a readout. Write the axis of each output qubit, such as XZ."
            );
        }

        return new Readout(PauliString.FromLetters(letters));
    }

    public int CompareTo(Readout? other)
    {
        if (other is null || Qubits != other.Qubits)
            return Qubits.CompareTo(other?.Qubits ?? -1);
        int first = axes.FirstDifference(other.Axes);
        return first < 0 ? 0 : axes[first].CompareTo(other.Axes[first]);
    }

    public bool Equals(Readout? other) => CompareTo(other) == 0;

    public override bool Equals(object? obj) => Equals(obj as Readout);

    public override int GetHashCode() => _hash;

    public override string ToString() => axes.Letters();
}

namespace QFidelity.Circuits;

/// <summary>A qubit that is read after the circuit has ended. The bit is 0 for the +1 eigenstate.</summary>
/// <param name="Qubit">One of the circuit's qubits, 0 and up.</param>
/// <param name="Axis">X, Y or Z.</param>
internal readonly record struct FinalReadout(int Qubit, char Axis)
{
    /// <summary>The gates that turn the axis into Z.</summary>
    public IEnumerable<Operation> Rotation()
    {
        if (Axis == 'Y')
            yield return new(Gates.Sdg, [Qubit]);
        if (Axis is 'X' or 'Y')
            yield return new(Gates.H, [Qubit]);
    }
}

namespace QFidelity.Simulation;

/// <summary>What one piece is given, and how its outputs are read.</summary>
/// <param name="State">
/// A product state, or one of <see cref="Piece.States"/>. Null is I/d, in place of the input and of the noise on it.
/// </param>
/// <param name="Readout">Null for a piece without outputs.</param>
internal readonly record struct Input(Preparation? State, Readout? Readout = null)
{
    public static Input Mixed => default;
}

namespace QFidelity.Simulation;

internal enum InputKind
{
    /// <summary>I/d, in place of the input and of the noise on it.</summary>
    Mixed,

    /// <summary>A preparation such as X+Z-.</summary>
    Product,

    /// <summary>The state of <see cref="Piece.States"/> that an outcome names.</summary>
    State,
}

/// <summary>What one piece is given.</summary>
internal readonly record struct Input(InputKind Kind, string Text);

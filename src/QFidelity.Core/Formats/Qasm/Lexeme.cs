namespace QFidelity.Formats.Qasm;

/// <summary>The kinds of token.</summary>
internal enum Lexeme
{
    Name,
    Number,

    /// <summary>A number with im after it, or with Python's j.</summary>
    Imaginary,

    /// <summary>A number with a unit of time.</summary>
    Duration,

    /// <summary>Anything in quotes.</summary>
    Text,

    /// <summary>$ and a number.</summary>
    PhysicalQubit,
    Symbol,
}

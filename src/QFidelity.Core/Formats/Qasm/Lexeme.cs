namespace QFidelity.Formats.Qasm;

internal enum Lexeme
{
    Name,
    Number,
    Duration,
    Text,
    PhysicalQubit,
    Symbol,
}

namespace QFidelity;

/// <summary>What a random stream is for. One seed gives independent streams for different uses.</summary>
internal enum RandomStream
{
    Basis,
    Plan,
    Device,
    Scoring,
    Model,
    Dealing,
}

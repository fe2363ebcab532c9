namespace QFidelity;

/// <summary>A failure whose message says what was wrong, where, and what to do.</summary>
public sealed class QFidelityException : Exception
{
    internal QFidelityException(ErrorId id, string message, Exception? cause = null)
        : base(message, cause) => Id = id;

    /// <summary>The stable kind of the failure.</summary>
    public ErrorId Id { get; }
}

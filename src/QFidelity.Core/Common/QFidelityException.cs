namespace QFidelity;

/// <summary>A failure whose message says what was wrong, where, and what to do.</summary>
public sealed class QFidelityException : Exception
{
    internal QFidelityException(ErrorId id, string message, Exception? cause = null)
        : base(message, cause) => Id = id;

    /// <summary>The stable kind of the failure.</summary>
    public ErrorId Id { get; }

    /// <summary>
    /// Runs a step that does not know where its input came from, and starts any failure's message with that place.
    /// </summary>
    internal static T In<T>(string place, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (QFidelityException failure)
        {
            throw new QFidelityException(failure.Id, $"{place}: {failure.Message}", failure);
        }
    }
}

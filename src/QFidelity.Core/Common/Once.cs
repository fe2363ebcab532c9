namespace QFidelity;

/// <summary>A value computed when first needed. Unlike Lazy, a cancelled attempt is forgotten.</summary>
internal sealed class Once<T>(Func<Work, T> compute)
    where T : class
{
    private readonly object _gate = new();
    private volatile T? _value;

    public T Get(Work work)
    {
        if (_value is { } known)
            return known;
        while (!Monitor.TryEnter(_gate, millisecondsTimeout: 100))
            work.Check();
        try
        {
            return _value ??= compute(work);
        }
        finally
        {
            Monitor.Exit(_gate);
        }
    }
}

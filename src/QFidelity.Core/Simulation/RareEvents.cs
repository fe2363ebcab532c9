namespace QFidelity.Simulation;

/// <summary>
/// A row of independent events, drawn in time that follows how many occur. Each takes a length −ln(1 − p) of a line,
/// and an exponential jump along the line lands in the next one that occurs.
/// </summary>
internal sealed class RareEvents
{
    /// <summary>The length of a certain event. No jump drawn from 53 bits is longer.</summary>
    private const double Certain = 40;

    private readonly double[] _starts;

    public RareEvents(IEnumerable<double> chances)
    {
        List<double> starts = [0];
        foreach (double chance in chances)
            starts.Add(starts[^1] + (chance < 1 ? -Math.Log(1 - chance) : Certain));
        _starts = [.. starts];
    }

    /// <summary>The first event from this one on that occurs, or −1.</summary>
    public int Next(int first, SeededRandom random)
    {
        if (_starts[first] == _starts[^1])
            return -1;
        double landing = _starts[first] - Math.Log(1 - random.NextDouble());
        if (landing >= _starts[^1])
            return -1;

        int end = _starts.Length - 1;
        while (end - first > 1)
        {
            int middle = (first + end) / 2;
            if (_starts[middle] <= landing)
                first = middle;
            else
                end = middle;
        }

        return first;
    }
}

namespace QFidelity.Formats.Counts;

/// <summary>
/// Warns when files answer the same preparations very differently. Pooled, two experiments give a tight interval that
/// fits neither.
/// </summary>
internal sealed class PooledFiles(CountReading reading)
{
    /// <summary>
    /// Pearson's statistic follows its law only where each file expects this many shots of an outcome.
    /// </summary>
    private const double LeastExpected = 5;

    /// <summary>A χ² distance per shot below this is a real machine's everyday drift.</summary>
    private const double Notable = 0.05;

    private readonly Dictionary<string, (string Path, CircuitCounts Circuit)> _first = [];

    public void Check(string path, IEnumerable<CircuitCounts> circuits)
    {
        (double chiSquare, int cells, double shots, string? other) = (0, 0, 0, null);
        foreach (CircuitCounts circuit in circuits.Where(circuit => circuit.Shots > 0))
        {
            if (_first.TryAdd(circuit.Preparation, (path, circuit)) || _first[circuit.Preparation].Path == path)
                continue;

            (other, CircuitCounts before) = _first[circuit.Preparation];
            double a = before.Shots,
                b = circuit.Shots;
            shots += a * b / (a + b);
            foreach (string outcome in before.Counts.Keys.Union(circuit.Counts.Keys))
            {
                double x = before.Counts.GetValueOrDefault(outcome),
                    y = circuit.Counts.GetValueOrDefault(outcome);
                if ((x + y) * Math.Min(a, b) / (a + b) >= LeastExpected)
                    (chiSquare, cells) = (chiSquare + Math.Pow(x * b - y * a, 2) / (a * b * (x + y)), cells + 1);
            }
        }

        if (chiSquare - cells > Math.Max(20 + 8 * Math.Sqrt(2.0 * cells), Notable * shots))
            reading.WarnOnce(
                "pooled",
                $"{path} and {other} answer the same preparations very differently. Their counts are added up; "
                    + $"check that both are of one target on one device."
            );
    }
}

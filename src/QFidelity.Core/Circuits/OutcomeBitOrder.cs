namespace QFidelity.Circuits;

/// <summary>
/// Goes from measurements in order of time to outcome bits, which are in the order that the file declares them.
/// </summary>
internal sealed class OutcomeBitOrder
{
    private readonly Dictionary<int, int> _bitOfMeasurement = [];
    private readonly HashSet<int> _invertedMeasurements = [];
    private readonly Dictionary<Condition, Condition> _translated = new(ReferenceEqualityComparer.Instance);

    public OutcomeBitOrder(IEnumerable<KeptResult> kept)
    {
        List<int> positions = [];
        foreach (KeptResult result in kept.OrderBy(result => result.Position))
        {
            _bitOfMeasurement[result.Measurement] = positions.Count;
            positions.Add(result.Position);
            if (result.IsInverted)
                _invertedMeasurements.Add(result.Measurement);
        }

        Positions = positions;
    }

    /// <inheritdoc cref="CircuitLayout.ClassicalIndex"/>
    public IReadOnlyList<int> Positions { get; }

    /// <summary>The measurement into its outcome bit. An inverted one stands between two implied X gates.</summary>
    public Instruction[] Translate(Instruction.Measure measure)
    {
        int measurement = measure.Bit!.Value;
        Instruction translated = measure with
        {
            Bit = _bitOfMeasurement.TryGetValue(measurement, out int bit) ? bit : null,
        };
        if (!_invertedMeasurements.Contains(measurement))
            return [translated];

        var flip = new Instruction.Apply(Gates.X, [measure.Qubit]) { IsImplied = true, Line = measure.Line };
        return [flip, translated, flip];
    }

    /// <summary>The condition in terms of outcome bits. Gates that shared a condition still do.</summary>
    public Condition Translate(Condition condition, int line)
    {
        if (_translated.TryGetValue(condition, out Condition? known))
            return known;

        if (!condition.BitsRead.All(_bitOfMeasurement.ContainsKey))
            throw new QFidelityException(
                ErrorId.InvalidTarget,
                Invariant(
                    $"The gate on line {line} depends on a result that the circuit does not keep. "
                        + $"Measure into a bit that is declared outside any block or subroutine."
                )
            );
        return _translated[condition] = WithInversions(condition)
            .Renumbered(measurement => _bitOfMeasurement[measurement]);
    }

    private Condition WithInversions(Condition condition) =>
        condition switch
        {
            Condition.All all => new Condition.All(Array.ConvertAll(all.Parts, WithInversions)),
            Condition.Any any => new Condition.Any(Array.ConvertAll(any.Parts, WithInversions)),
            _ when int.IsOddInteger(condition.BitsRead.Count(_invertedMeasurements.Contains)) => condition.Negated(),
            _ => condition,
        };
}

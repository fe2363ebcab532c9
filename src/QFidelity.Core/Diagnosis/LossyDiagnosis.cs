namespace QFidelity.Diagnosis;

/// <summary>
/// The confusion matrix and the retentions of a small device that loses shots. An operator is written as a sum of the
/// table's preparations, and the same sum of their rates estimates what the device does on it. No row is normalised.
/// </summary>
internal sealed class LossyDiagnosis
{
    private readonly Evidence _evidence;
    private readonly Work _work;
    private readonly DenseBlock _block;
    private readonly Outcome[] _announced;
    private readonly Preparation[] _preparations;
    private readonly double[] _efforts;

    /// <summary>Null for a table of the target's own states.</summary>
    private readonly TableRows? _rows;

    private LossyDiagnosis(Evidence evidence, Work work)
    {
        _evidence = evidence;
        _work = work;
        _block = Target.Form.ToDense();
        _announced =
        [
            .. Enumerable
                .Range(0, _block.Projectors.Count)
                .Select(number => Outcome.FromNumber(number, Target.OutcomeBits))
                .Where(outcome => Target.IsAnnounced(outcome)),
        ];

        var efforts = evidence.Exposures ?? EventCounts.OfTrials(evidence.Counts).Efforts;
        _preparations = [.. efforts.Keys.Select(key => key.Preparation).Order()];
        _efforts = Array.ConvertAll(_preparations, preparation => efforts[preparation]);
        _rows = _preparations[0].IsOwnState ? null : new TableRows(Target.Qubits, efforts);
    }

    private Pvm Target => _evidence.Target;

    private bool HasEveryTrial => _evidence.Exposures is null;

    /// <summary>Null, after a warning, for a target that is too large.</summary>
    public static LossyDiagnosis? For(FidelityEstimate estimate, Work work)
    {
        if (Diagnoser.IsSmall(estimate.Evidence.Target.Form))
            return new LossyDiagnosis(estimate.Evidence, work);

        work.Warn(
            Invariant(
                $"A device that loses shots is diagnosed on up to {Limits.ConfusionQubits} qubits, and "
                    + $"{estimate.Target} is larger."
            )
        );
        return null;
    }

    /// <summary>Throws InvalidTarget for an estimate of a device that loses shots.</summary>
    public static void Refuse(FidelityEstimate estimate, string subject)
    {
        if (estimate.Evidence.IsLossy)
        {
            throw new QFidelityException(
                ErrorId.InvalidTarget,
                $"{subject} needs a device that always answers, not one with -Announces or lost shots. "
                    + $"Get-ConfusionMatrix and Get-PauliRetention diagnose such a device."
            );
        }
    }

    /// <summary>
    /// For each of the target's states, the chance of each announced outcome and, if the trials are known, of none.
    /// </summary>
    public IReadOnlyList<ConfusionEntry> Confusion()
    {
        double scale = HasEveryTrial ? 1 : RelativeScale();
        if (!HasEveryTrial)
        {
            _work.Warn(
                "The trials are not known, so the entries are rates, scaled so that the states which should be "
                    + "announced give 1 in all on average."
            );
        }

        Outcome[] outcomes = HasEveryTrial ? [.. _announced, Outcome.Lost] : _announced;
        List<ConfusionEntry> entries = [];
        List<string> missing = [];
        foreach (Outcome expected in _block.Outcomes())
        {
            double[]? amounts = double.IsFinite(scale) ? AmountsOf(expected) : null;
            if (amounts is null)
                missing.Add($"outcome {expected}");
            foreach (Outcome outcome in outcomes)
            {
                Figure? chance = amounts is null
                    ? null
                    : Sum((row, seen) => seen == outcome ? scale * amounts[row] : 0);
                entries.Add(new ConfusionEntry(null, $"{expected}", $"{outcome}", chance));
            }
        }

        if (missing.Count > 0)
            _work.Warn(
                $"The counts cannot give the rows for {Excerpt.List(missing)}: "
                    + $"the preparations that test them are missing or too few."
            );
        return entries;
    }

    /// <summary>
    /// Σ_A c_k tr(σ V_k) / Σ_A c_k², over the share of a perfect device's announcements that this one makes.
    /// </summary>
    public IReadOnlyList<PauliRetention> Retention(int top)
    {
        var strings = EventDesign
            .ScoredBlock(Target)
            .Weights(_work)
            .Where(weight => weight.Pauli.AsSpan().ContainsAnyExcept('I'));
        PauliRetention[] rows =
        [
            .. strings.Take(top).Select(weight => new PauliRetention(weight.Pauli, RetentionOf(weight.Pauli))),
        ];

        string[] missing = [.. rows.Where(row => row.Retention is null).Select(row => Excerpt.Of(row.Pauli))];
        if (missing.Length > 0)
            _work.Warn(
                $"The counts cannot give the retention of {Excerpt.List(missing)}: "
                    + $"the product inputs that test a string, or their events, are missing."
            );
        return rows;
    }

    private Figure? RetentionOf(string letters)
    {
        double scale = RelativeScale();
        if (_rows is null || !double.IsFinite(scale))
            return null;

        // These amounts add up to σ, whose trace with itself is d.
        double[] wanted = new double[_rows.Grid.Strings];
        wanted[StateGrid.Place(letters)] = Math.ScaleB(
            _evidence.Error.Gain([PauliString.FromLetters(letters)]),
            Target.Qubits
        );
        if (_rows.Mix(wanted, _work) is not { } amounts)
            return null;

        Func<Outcome, double> coefficient = _block.Coefficient(letters, _work);
        double squares = _announced.Sum(outcome => Math.Pow(coefficient(outcome), 2));
        double Numerator(int row, Outcome seen) => seen.IsLost ? 0 : scale * amounts[row] * coefficient(seen) / squares;

        // The scale comes from the same events, so the error is that of the excess of a ratio.
        double retention = Sum(Numerator).Value;
        double[] mixed = MixedAmounts()!;
        double Denominator(int row, Outcome seen) => seen.IsLost ? 0 : scale * mixed[row] / Target.IdealSuccess();
        return new Figure(
            retention,
            Sum((row, seen) => Numerator(row, seen) - retention * Denominator(row, seen)).Error
        );
    }

    /// <summary>
    /// A perfect device's rate of announcements on I/d, over this one's. Not finite if there were none.
    /// </summary>
    private double RelativeScale() =>
        MixedAmounts() is { } amounts
            ? Target.IdealSuccess() / Sum((row, seen) => seen.IsLost ? 0 : amounts[row]).Value
            : double.NaN;

    private double[]? MixedAmounts()
    {
        if (_rows is null)
            return Array.ConvertAll(_preparations, _ => 1.0 / _preparations.Length);

        double[] identity = new double[_rows.Grid.Strings];
        identity[0] = 1;
        return _rows.Mix(identity, _work);
    }

    /// <summary>Amounts that add up to a random state of an outcome's subspace.</summary>
    private double[]? AmountsOf(Outcome expected)
    {
        if (_rows is null)
            return Array.ConvertAll(_preparations, preparation => preparation.State == expected ? 1.0 : 0);

        double rank = _block.Projectors[expected.Number].Length;
        return _rows.Mix(_rows.Corrected(_block, expected.Number, 1 / rank, _evidence.Error), _work);
    }

    /// <summary>
    /// Σ score · count / effort. Events vary as Poisson's law says, and less where the trials were fixed.
    /// </summary>
    private Figure Sum(Func<int, Outcome, double> score)
    {
        double value = 0;
        double variance = 0;
        double largestStep = 0;
        for (int row = 0; row < _preparations.Length; row++)
        {
            _work.Check();
            double sum = 0;
            double squares = 0;
            foreach (OutcomeCount count in _evidence.Counts.Sorted(_preparations[row]))
            {
                double step = score(row, count.Outcome) / _efforts[row];
                sum += step * count.Shots;
                squares += step * step * count.Shots;
            }

            value += sum;
            variance += Math.Max(0, HasEveryTrial ? squares - sum * sum / _efforts[row] : squares);
            largestStep = Math.Max(
                largestStep,
                _announced.Max(outcome => Math.Abs(score(row, outcome))) / _efforts[row]
            );
        }

        // One unseen event, so that an entry with none still has an error.
        return new Figure(value, Math.Sqrt(variance + largestStep * largestStep));
    }
}

namespace QFidelity.Diagnosis;

/// <summary>
/// Gives the finest confusion that the counts support: the whole matrix, else each block's, else each bit's two error
/// rates.
/// </summary>
internal sealed class ConfusionRows(Pvm target, Inference inference, Work work)
{
    private readonly List<ConfusionEntry> _entries = [];

    /// <summary>The names of the rows that the counts cannot give.</summary>
    private readonly List<string> _missing = [];

    public IReadOnlyList<ConfusionEntry> Find()
    {
        bool canSplit = inference.CanSplit && (target.Parts.Count > 1 || HasBitRates(target.Parts[0]));
        if (!Diagnoser.IsSmall(target.Form))
            AddParts($"{target.Name} is too large for a whole confusion matrix.");
        else if (!TryAddMatrix(Part.Whole(target.Form), bits: null, evenIfEmpty: !canSplit))
            AddParts($"The counts test too few strings of {target.Name} for a whole confusion matrix.");

        if (_missing.Count > 0 && _entries.Count > 0)
            work.Warn(
                $"The counts cannot give the rows for {Excerpt.List(_missing)}: "
                    + $"the preparations that test them are missing or too few."
            );
        return _entries;
    }

    /// <summary>Whether each bit has a right value on some inputs, and so a rate of errors.</summary>
    private bool HasBitRates(Part part) =>
        part.Bits.Length > 0 && (part.Block is StabilizerBlock || inference is OwnStateInference);

    /// <param name="reason">A sentence on why there is no whole matrix.</param>
    private void AddParts(string reason)
    {
        for (int index = 0; index < target.Parts.Count; index++)
        {
            work.Progress("Estimating each block's confusion", (double)index / target.Parts.Count);
            AddPart(target.Parts[index]);
        }

        if (_entries.Count == 0)
            work.Warn($"{reason} Get-PauliRetention gives its heaviest strings.");
        else
            work.Warn($"{reason} Each row is about the outcome bits that its Bits names, whatever the others read.");
    }

    private void AddPart(Part part)
    {
        if (part.Bits.Length == 0)
            return;

        // The matrix of a lone part has been tried already, and that of one bit says no more than its two rates.
        string bits = string.Join(',', part.Bits);
        bool hasRates = HasBitRates(part);
        bool wantsMatrix = target.Parts.Count > 1 && !(hasRates && part.Bits.Length == 1);
        if (wantsMatrix && Diagnoser.IsSmall(part.Block) && TryAddMatrix(part, bits, evenIfEmpty: !hasRates))
            return;

        if (hasRates)
            AddBitRates(part);
        else
            work.Warn(
                Invariant(
                    $"The block on outcome bits {bits} is no stabilizer measurement and has more than "
                        + $"{Limits.ConfusionQubits} qubits, so it has no confusion rows."
                )
            );
    }

    private void AddBitRates(Part part)
    {
        var rates = new BitErrorRates[part.Bits.Length];
        work.InParallel(rates.Length, null, place => rates[place] = inference.BitErrors(part, place));
        for (int place = 0; place < rates.Length; place++)
        {
            string bit = Invariant($"{part.Bits[place]}");
            BitErrorRates rate = rates[place];
            _entries.Add(new ConfusionEntry(bit, expected: "0", outcome: "1", rate.ZeroToOne));
            _entries.Add(new ConfusionEntry(bit, expected: "1", outcome: "0", rate.OneToZero));
            if (rate.ZeroToOne is null || rate.OneToZero is null)
                _missing.Add($"bit {bit}");
        }
    }

    /// <param name="part">A small part, or the whole target.</param>
    /// <param name="bits">The part's outcome bits, as the entries name them. Null for the whole target.</param>
    /// <param name="evenIfEmpty">
    /// Whether to list a matrix of which the counts give no row, as there is nothing finer.
    /// </param>
    private bool TryAddMatrix(Part part, string? bits, bool evenIfEmpty)
    {
        DenseBlock block = part.Block.ToDense();
        Figure[]?[] matrix = inference.Matrix(part with { Block = block });
        if (!evenIfEmpty && matrix.All(row => row is null))
            return false;

        foreach (Outcome expected in block.Outcomes())
        {
            Figure[]? row = matrix[expected.Number];
            for (int outcome = 0; outcome < matrix.Length; outcome++)
                _entries.Add(
                    new ConfusionEntry(bits, $"{expected}", Bits.Text(outcome, block.OutcomeBits), row?[outcome])
                );
            if (row is null)
                _missing.Add(bits is null ? $"outcome {expected}" : $"outcome {expected} of bits {bits}");
        }

        return true;
    }
}

namespace QFidelity.Diagnosis;

/// <summary>
/// Gives the finest confusion that the counts support: the whole matrix, else each block's, else each bit's two error
/// rates.
/// </summary>
internal sealed class ConfusionRows(Pvm target, Inference inference, Work work)
{
    private readonly List<ConfusionEntry> _entries = [];
    private readonly List<string> _missing = [];

    public IReadOnlyList<ConfusionEntry> Find()
    {
        bool isSmall = Diagnoser.IsSmall(target.Form),
            canSplit = inference.CanSplit && (target.Parts.Count > 1 || HasBits(target.Parts[0]));
        if (!isSmall || !AddMatrix(Part.Whole(target.Form), null, evenIfEmpty: !canSplit))
        {
            string reason = isSmall
                ? $"The counts test too few strings of {target.Name} for a whole confusion matrix."
                : $"{target.Name} is too large for a whole confusion matrix.";
            foreach (var (part, index) in target.Parts.Select((part, index) => (part, index)))
            {
                work.Progress("Estimating each block's confusion", (double)index / target.Parts.Count);
                AddPart(part);
            }

            work.Warn(
                _entries.Count == 0
                    ? $"{reason} Get-PauliRetention gives its heaviest strings."
                    : $"{reason} Each row is about the outcome bits that its Bits names, whatever the others read."
            );
        }

        if (_missing.Count > 0 && _entries.Count > 0)
            work.Warn(
                $"The counts cannot give the rows for {Excerpt.List(_missing)}: "
                    + $"the preparations that test them are missing or too few."
            );
        return _entries;
    }

    /// <summary>Whether each bit has a right value on some inputs.</summary>
    private bool HasBits(Part part) =>
        part.Bits.Length > 0 && (part.Block is StabilizerBlock || inference is OwnStateInference);

    private void AddPart(Part part)
    {
        string bits = string.Join(',', part.Bits);
        bool triesMatrix =
            target.Parts.Count > 1 && Diagnoser.IsSmall(part.Block) && part.Bits.Length > (HasBits(part) ? 1 : 0);
        if (triesMatrix && AddMatrix(part, bits, evenIfEmpty: !HasBits(part)))
            return;
        if (!HasBits(part))
        {
            if (part.Bits.Length > 0)
                work.Warn(
                    Invariant(
                        $"The block on outcome bits {bits} is no stabilizer measurement and has more than "
                            + $"{Limits.ConfusionQubits} qubits, so it has no confusion rows."
                    )
                );
            return;
        }

        var rates = new BitErrorRates[part.Bits.Length];
        work.InParallel(rates.Length, null, bit => rates[bit] = inference.BitErrors(part, bit));
        foreach (var (bit, (zeroToOne, oneToZero)) in part.Bits.Select(bit => Invariant($"{bit}")).Zip(rates))
        {
            _entries.AddRange([new(bit, "0", "1", zeroToOne), new(bit, "1", "0", oneToZero)]);
            if (zeroToOne is null || oneToZero is null)
                _missing.Add($"bit {bit}");
        }
    }

    private bool AddMatrix(Part part, string? bits, bool evenIfEmpty)
    {
        DenseBlock block = part.Block.ToDense();
        Figure[]?[] matrix = inference.Matrix(part with { Block = block });
        if (!evenIfEmpty && matrix.All(row => row is null))
            return false;

        foreach (Outcome expected in block.Outcomes())
        {
            Figure[]? row = matrix[expected.Number];
            _entries.AddRange(
                matrix.Select(
                    (_, outcome) =>
                        new ConfusionEntry(
                            bits,
                            expected.ToString(),
                            Bits.Text(outcome, block.OutcomeBits),
                            row?[outcome]
                        )
                )
            );
            if (row is null)
                _missing.Add(bits is null ? $"outcome {expected}" : $"outcome {expected} of bits {bits}");
        }

        return true;
    }
}

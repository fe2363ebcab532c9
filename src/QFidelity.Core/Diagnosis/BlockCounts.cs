namespace QFidelity.Diagnosis;

/// <summary>
/// The product-input counts of one small block of a target, added over whatever the other blocks held.
/// </summary>
/// <param name="Block">The block's projectors.</param>
/// <param name="Error">The preparation error of its qubits.</param>
/// <param name="Counts">By the block's own preparations and outcomes.</param>
internal sealed record BlockCounts(DenseBlock Block, PreparationError Error, CountSet Counts)
{
    public int Qubits => Block.Qubits;

    public int Outcomes => Block.Projectors.Count;

    public static BlockCounts Of(Evidence evidence, Part part)
    {
        var counts = new CountSet();
        foreach (SettingKey key in evidence.Counts.Keys.Where(key => !key.Preparation.IsOwnState).Order())
        {
            Preparation preparation = part.PreparationOf(key.Preparation);
            foreach (OutcomeCount count in evidence.Counts.Sorted(key))
                counts.Add(preparation, part.OutcomeOf(count.Outcome), count.Shots);
        }

        return new BlockCounts(part.Block.ToDense(), evidence.Error.Select(part.Qubits), counts);
    }

    /// <summary>
    /// The factor that undoes what faulty preparations take from the string at each <see cref="PauliString.Index"/>.
    /// </summary>
    public double[] Gains()
    {
        double[] byMask = Error.Gains();
        return
        [
            .. Enumerable
                .Range(0, byMask.Length * byMask.Length)
                .Select(index => byMask[(index >> Qubits | index) % byMask.Length]),
        ];
    }

    /// <summary>
    /// Deals each row's shots at random into two halves, which are then independent samples of the device.
    /// </summary>
    public BlockCounts[] Halves(SeededRandom random)
    {
        var first = new CountSet();
        var second = new CountSet();
        foreach (SettingKey key in Counts.Keys)
        {
            OutcomeCount[] row = [.. Counts.Sorted(key)];
            long shots = Counts.ShotsOf(key);
            long[] dealt;

            // Both halves need the row. Dealing again looks only at how many shots each got, never at their outcomes.
            do dealt = Array.ConvertAll(row, count => Sampling.Binomial(count.Shots, 0.5, random));
            while (shots > 1 && (dealt.Sum() == 0 || dealt.Sum() == shots));

            for (int index = 0; index < row.Length; index++)
            {
                first.Add(key, row[index].Outcome, dealt[index]);
                second.Add(key, row[index].Outcome, row[index].Shots - dealt[index]);
            }
        }

        return [this with { Counts = first }, this with { Counts = second }];
    }
}

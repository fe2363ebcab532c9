namespace QFidelity.Estimation.Checks;

/// <summary>Rows that contradict each other, and a search for the simplest story that would mend them.</summary>
internal sealed class Contradiction(IdentityTest test, Misfit misfit, Work work)
{
    private const int NamedRows = 4;

    /// <summary>Every pair of this many of the worst rows is tried as a swap.</summary>
    private const int SuspectRows = 8;

    /// <summary>Each story costs a fit, so a table with more rows gets only the general one.</summary>
    private const int RefittedRows = 3000;

    /// <summary>A misfit of this size is beyond what drift or a wave plate usually does.</summary>
    private const double GrossSize = 0.1;

    private bool CanRefit => test.Rows.Length <= RefittedRows && !test.ComparesReadouts;

    /// <summary>The sentences that state the misfit.</summary>
    public override string ToString()
    {
        string worst = string.Join(", ", misfit.Worst.Take(NamedRows).Select(row => Excerpt.Of($"{row.Key}")));
        return Invariant(
            $"The rows contradict each other: against the best fit, chi-square per degree of freedom is about "
                + $"{misfit.Ratio:N1}, where shot noise gives 1. The rows that fit worst are {worst}."
        );
    }

    /// <summary>A sentence that names two rows whose exchange mends the misfit, or null.</summary>
    /// <param name="suspect">
    /// A pair that looks swapped beside the target. Of several that mend, it is the likely one.
    /// </param>
    public string? Swap(RowPair? suspect)
    {
        if (!CanRefit)
            return null;

        RowPair? pair = suspect is not null && misfit.IsMendedBy(Swapped(suspect)) ? suspect : OnlyMendingPair();
        return pair is null ? null : $"It looks like mislabelled rows: the counts fit once {pair} are swapped.";
    }

    /// <summary>A sentence on what else it looks like.</summary>
    /// <param name="mayBePostSelected">
    /// Whether the rows are taken for whole trials only because nothing says otherwise.
    /// </param>
    public string Cause(bool mayBePostSelected)
    {
        if (test.ComparesReadouts)
            return "The outcomes of one preparation differ with the readout that comes after them, which no steady "
                + "device can do. It looks like drift between the settings.";

        string? cause = CanRefit
            ? UnequalExposure() ?? UnequalLoss(mayBePostSelected) ?? OneRow() ?? FaultyAxis()
            : null;
        if (cause is not null)
            return cause;
        return misfit.Size >= GrossSize
            ? "It looks like mislabelled rows, as when results are out of order or belong to another plan."
            : "The misfit is spread over many rows, which looks like drift during the run or faulty preparations.";
    }

    private Misfit Swapped(RowPair pair) => test.RunOn(test.Rows.Select(row => row.Swapped(pair)), work);

    /// <summary>In a table with few identities many swaps mend the misfit equally well, and none is named.</summary>
    private RowPair? OnlyMendingPair()
    {
        Preparation[] suspects = [.. misfit.Worst.Select(row => row.Key.Preparation).Distinct().Take(SuspectRows)];
        var pairs = suspects.SelectMany((one, index) => suspects.Take(index).Select(other => new RowPair(one, other)));
        RowPair[] mending =
        [
            .. pairs.Where(pair => Swapped(pair) is { IsSignificant: false } refit && misfit.IsMendedBy(refit)),
        ];
        return mending is [var only] ? only : null;
    }

    /// <summary>Whether the rows' totals alone hold most of the misfit.</summary>
    private string? UnequalExposure()
    {
        Misfit totals = test.RunOn(test.Rows.Select(row => row.TotalOnly()), work);
        return totals.IsSignificant && totals.Excess > 0.6 * misfit.Excess
            ? "The misfit is in the rows' totals, which looks like unequal exposure, or a source or a loss that "
                + "changed during the run."
            : null;
    }

    /// <summary>
    /// Whether the counts fit once they are taken as events from equal effort, and not as shares of their rows.
    /// </summary>
    private string? UnequalLoss(bool mayBePostSelected)
    {
        double mean = test.Rows.Average(row => row.Trials);
        bool areUneven = test.Rows.Any(row => Math.Abs(row.Trials - mean) > 3 * Math.Sqrt(mean));
        if (!mayBePostSelected || !areUneven)
            return null;

        Misfit asEvents = test.RunOn(test.Rows.Select(row => row with { Trials = mean, IsEvents = true }), work);
        return misfit.IsMendedBy(asEvents)
            ? $"The counts look post-selected: they fit as events from the same effort on each input, with some "
                + $"outcomes lost more often than others. {PostSelection.Advice}"
            : null;
    }

    private string? OneRow()
    {
        SettingKey[] suspects = [.. misfit.Worst.Take(2).Select(row => row.Key)];
        SettingKey[] mending = [.. suspects.Where(key => IsMendedWithout(row => row.Key == key))];
        return mending is [var only]
            ? $"It looks like one mislabelled or badly prepared row: the others fit without {only}."
            : null;
    }

    /// <summary>An identity holds both states of an axis, so it cannot tell which of the two is at fault.</summary>
    private string? FaultyAxis()
    {
        string[] mending =
        [
            .. from qubit in test.Window
            from axis in "XYZ"
            where IsMendedWithout(row => row.Preparation.Axes[qubit] == axis)
            select Invariant($"{axis}+ or {axis}- on qubit {qubit}"),
        ];
        return mending is [var only]
            ? $"It looks like a faulty preparation of {only}: the rows without them fit."
            : null;
    }

    /// <summary>Leaving rows out also leaves identities out, so the misfit of each that remains must fall.</summary>
    private bool IsMendedWithout(Func<FitRow, bool> isLeftOut)
    {
        Misfit rest = test.RunOn(test.Rows.Where(row => !isLeftOut(row)), work);
        return misfit.IsMendedBy(rest) && (!rest.IsSignificant || rest.Ratio - 1 <= 0.2 * (misfit.Ratio - 1));
    }
}

namespace QFidelity.Diagnosis;

/// <summary>
/// An entry of a confusion matrix rests on few of the shots, so it can be noise where the fidelity is sharp.
/// </summary>
internal static class ConfusionNoise
{
    /// <summary>Errors this small mislead nobody, even where the entries are nothing but noise.</summary>
    private const double HarmlessError = 0.005;

    /// <summary>Warns if more than half of the mean square of the entries off the diagonal is noise.</summary>
    public static void Check(IEnumerable<ConfusionEntry> entries, Work work)
    {
        ConfusionEntry[] mistakes =
        [
            .. entries.Where(entry => entry.Expected != entry.Outcome && entry.Probability is not null),
        ];
        if (mistakes.Length == 0)
            return;

        double square = mistakes.Average(entry => Math.Pow(entry.Probability!.Value, 2));
        double noise = mistakes.Average(entry => Math.Pow(entry.StandardError!.Value, 2));
        if (Math.Sqrt(noise) > HarmlessError && noise > square / 2)
        {
            work.Warn(
                Invariant(
                    $"These entries are mostly noise: each has a standard error of about {Math.Sqrt(noise):G2}, "
                        + $"which is as large as the mistakes that they show. Take more shots, with -Complete if "
                        + $"the cause is wanted too. -Physical gives the nearest real measurement."
                )
            );
        }
    }
}

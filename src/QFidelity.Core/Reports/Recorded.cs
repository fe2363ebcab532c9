using System.Globalization;

namespace QFidelity.Reports;

/// <summary>What several parts of a page say about an estimate.</summary>
internal static class Recorded
{
    /// <summary>The target's name, and the run's label if it has one.</summary>
    public static string Name(this FidelityEstimate estimate) =>
        estimate.Label is null ? estimate.Target : $"{estimate.Target}: {estimate.Label}";

    /// <summary>The -AtLeast of a run that went on only until that was decided.</summary>
    public static double? Threshold(this FidelityEstimate estimate) => estimate.Fraction("AtLeast");

    /// <summary>The -SuccessAtLeast of an acceptance check on a device.</summary>
    public static double? SuccessThreshold(this FidelityEstimate estimate) => estimate.Fraction("SuccessAtLeast");

    /// <summary>The -Precision of a run on a device.</summary>
    public static double? AskedPrecision(this FidelityEstimate estimate) => estimate.Fraction("Precision");

    public static bool Reached(this FidelityEstimate estimate, double precision) =>
        estimate.Interval.HalfWidth <= 1.001 * precision;

    public static string Range(this FidelityEstimate estimate, Interval interval) =>
        $"{estimate.Format(interval.Lower)} to {estimate.Format(interval.Upper)}";

    public static string Percent(this FidelityEstimate estimate) =>
        Invariant($"{100 * estimate.Confidence:0.##########}%");

    public static string When(this FidelityEstimate estimate) =>
        Invariant($"{estimate.Evidence.Time.UtcDateTime:yyyy-MM-dd HH:mm} UTC");

    /// <summary>A value with its standard error, to the error's second figure.</summary>
    public static string WithError(double? value, double? error)
    {
        if (value is not double known || error is not double spread)
            return "no data";

        string format = FormatFor(spread);
        string shown = known.ToString(format, CultureInfo.InvariantCulture);
        return $"{shown} ± {spread.ToString(format, CultureInfo.InvariantCulture)}";
    }

    /// <summary>A count with its noun, whose plural takes an s.</summary>
    public static string Counted(long count, string noun) => Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    private static string FormatFor(double error) =>
        error switch
        {
            >= 1000 => "0.0e0",
            > 0 => Invariant($"F{Math.Clamp(Math.Ceiling(1 - Math.Log10(error)), 0, 6)}"),
            _ => "F3",
        };

    private static double? Fraction(this FidelityEstimate estimate, string name)
    {
        string? text = estimate
            .Evidence.Options.Where(option => option.Name == name)
            .Select(option => option.Value)
            .FirstOrDefault();
        return double.TryParse(text, CultureInfo.InvariantCulture, out double value) && value is >= 0 and <= 1
            ? value
            : null;
    }
}

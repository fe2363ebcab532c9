using System.Globalization;

namespace QFidelity.Reports;

/// <summary>What several parts of a page say about an estimate.</summary>
internal static class Recorded
{
    /// <summary>The -AtLeast of a run that went on only until that was decided.</summary>
    public static double? Threshold(this FidelityEstimate estimate) => estimate.Fraction("AtLeast");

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
        string format =
            spread >= 1000
                ? "0.0e0"
                : "F" + (spread > 0 ? (int)Math.Clamp(Math.Ceiling(1 - Math.Log10(spread)), 0, 6) : 3);
        return $"{known.ToString(format, CultureInfo.InvariantCulture)} ± "
            + $"{spread.ToString(format, CultureInfo.InvariantCulture)}";
    }

    public static string Counted(long count, string one, string many) =>
        Invariant($"{count:N0} {(count == 1 ? one : many)}");

    private static double? Fraction(this FidelityEstimate estimate, string name) =>
        double.TryParse(
            estimate.Evidence.Options.FirstOrDefault(option => option.Name == name).Value,
            CultureInfo.InvariantCulture,
            out double value
        ) && value is >= 0 and <= 1
            ? value
            : null;
}

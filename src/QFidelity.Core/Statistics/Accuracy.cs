namespace QFidelity.Statistics;

/// <summary>A half-width and a confidence, which the paper writes as 2ε and 1 − 2δ.</summary>
internal sealed record Accuracy(double Precision, double Confidence)
{
    public const double DefaultPrecision = 0.01;
    public const double DefaultConfidence = 0.95;

    public double Epsilon => Precision / 2;

    public double Delta => Risk(Confidence) / 2;

    /// <summary>From what a user gave: either spelling of each, or neither.</summary>
    public static Accuracy From(double? precision, double? confidence, double? epsilon = null, double? delta = null)
    {
        if ((precision ?? confidence) is not null && (epsilon ?? delta) is not null)
            throw new QFidelityException(
                ErrorId.InvalidArgument,
                "Give the accuracy as -Precision and -Confidence, or as -Epsilon and -Delta, not both ways. "
                    + "Precision is 2 epsilon, and Confidence is 1 - 2 delta."
            );

        return new Accuracy(
            Within(precision, "-Precision", 1e-9, 1, "0.01 for plus or minus one point")
                ?? 2 * Within(epsilon, "-Epsilon", 5e-10, 0.5, "0.05")
                ?? DefaultPrecision,
            Within(confidence, "-Confidence", 1e-12, 1 - 1e-12, "0.95 for 95%")
                ?? (double?)(1 - 2 * (decimal?)Within(delta, "-Delta", 1e-12, 0.5 - 1e-12, "0.05"))
                ?? DefaultConfidence
        );
    }

    /// <summary>1 − confidence, in decimal so that 0.9 leaves exactly 0.1.</summary>
    public static double Risk(double confidence) => (double)(1 - (decimal)confidence);

    /// <summary>A ceiling that rounding cannot push past a whole number.</summary>
    public static double Ceiling(double value) => Math.Ceiling(value * (1 - 1e-12));

    private static double? Within(double? value, string name, double least, double below, string example) =>
        value is null || (value >= least && value < below)
            ? value
            : throw new QFidelityException(
                ErrorId.InvalidArgument,
                Invariant(
                    $"{name} is {value}, which is out of range. It must be at least {least:G3} and below {below}, "
                        + $"such as {example}."
                )
            );
}

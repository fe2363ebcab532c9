namespace QFidelity.Estimation.Diagnosis;

/// <summary>
/// The chance that a device gives one outcome where another is expected, on all of the outcome's bits or on some.
/// </summary>
public sealed record ConfusionEntry
{
    internal ConfusionEntry(string? bits, string expected, string outcome, Figure? figure)
    {
        Bits = bits;
        Expected = expected;
        Outcome = outcome;
        Probability = figure?.Value;
        StandardError = figure?.Error;
    }

    /// <summary>
    /// The right outcome for the input: the target's state of that name, or a random state of its subspace.
    /// </summary>
    public string Expected { get; }

    /// <summary>The device's outcome.</summary>
    public string Outcome { get; }

    /// <summary>
    /// The estimated chance. Without -Physical it is not clipped, so it may stray outside [0, 1]. Null where the counts
    /// cannot give it.
    /// </summary>
    public double? Probability { get; }

    /// <summary>Its standard error. Null where the counts cannot give the chance.</summary>
    public double? StandardError { get; }

    /// <summary>
    /// The outcome bits that the entry is about, such as 7 or 2,3. Null when it is about all of them.
    /// </summary>
    public string? Bits { get; }
}

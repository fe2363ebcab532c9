namespace QFidelity.Estimation;

/// <summary>An estimate held against a threshold. Its figures are repeated here, so that a CSV row has them.</summary>
public sealed class FidelityCheck
{
    /// <param name="estimate">What was judged.</param>
    /// <param name="threshold">What it was held against.</param>
    /// <param name="objection">Why it did not pass. Null if it did.</param>
    internal FidelityCheck(FidelityEstimate estimate, double threshold, QFidelityException? objection)
    {
        Estimate = estimate;
        Threshold = threshold;
        Reason = objection?.Message;
        Result = objection?.Id switch
        {
            null => "Passed",
            ErrorId.FidelityInconclusive => "Inconclusive",
            _ => "Failed",
        };
    }

    /// <summary>
    /// Passed, Failed or Inconclusive. It is text, because ConvertTo-Json would write an enum as a number.
    /// </summary>
    public string Result { get; }

    /// <summary>The fidelity that was asked for, with -AtLeast.</summary>
    public double Threshold { get; }

    /// <inheritdoc cref="FidelityEstimate.Target"/>
    public string Target => Estimate.Target;

    /// <inheritdoc cref="FidelityEstimate.Fidelity"/>
    public double Fidelity => Estimate.Fidelity;

    /// <inheritdoc cref="FidelityEstimate.Lower"/>
    public double Lower => Estimate.Lower;

    /// <inheritdoc cref="FidelityEstimate.Upper"/>
    public double Upper => Estimate.Upper;

    /// <inheritdoc cref="FidelityEstimate.SuccessProbability"/>
    public double? SuccessProbability => Estimate.SuccessProbability;

    /// <inheritdoc cref="FidelityEstimate.Confidence"/>
    public double Confidence => Estimate.Confidence;

    /// <inheritdoc cref="FidelityEstimate.Shots"/>
    public long Shots => Estimate.Shots;

    /// <inheritdoc cref="FidelityEstimate.Label"/>
    public string? Label => Estimate.Label;

    /// <inheritdoc cref="FidelityEstimate.Device"/>
    public string? Device => Estimate.Device;

    /// <inheritdoc cref="FidelityEstimate.Time"/>
    public DateTime Time => Estimate.Time;

    /// <inheritdoc cref="FidelityEstimate.Simulated"/>
    public bool Simulated => Estimate.Simulated;

    /// <inheritdoc cref="FidelityEstimate.Warnings"/>
    public IReadOnlyList<string> Warnings => Estimate.Warnings;

    /// <summary>Why it did not pass, in the words of Assert-Fidelity. Null if it passed.</summary>
    public string? Reason { get; }

    /// <summary>The estimate that was judged.</summary>
    public FidelityEstimate Estimate { get; }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Result} against {Threshold}. {Estimate}");
}

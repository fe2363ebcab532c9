namespace QFidelity.Cmdlets;

/// <summary>The base of the cmdlets that take an accuracy, in our words or the paper's.</summary>
public abstract class AccuracyCommand : QFidelityCommand
{
    private protected AccuracyCommand() { }

    /// <summary>The half-width of the interval. The default is 0.01.</summary>
    [Parameter]
    [InvariantNumber]
    public double? Precision { get; set; }

    /// <summary>The least chance that the interval holds the true fidelity. The default is 0.95.</summary>
    [Parameter]
    [InvariantNumber]
    public double? Confidence { get; set; }

    /// <summary>The paper's epsilon, in place of -Precision, which is twice it.</summary>
    [Parameter]
    [InvariantNumber]
    public double? Epsilon { get; set; }

    /// <summary>The paper's delta, in place of -Confidence, which is 1 less twice it.</summary>
    [Parameter]
    [InvariantNumber]
    public double? Delta { get; set; }

    private protected Accuracy Accuracy => Accuracy.From(Precision, Confidence, Epsilon, Delta);
}

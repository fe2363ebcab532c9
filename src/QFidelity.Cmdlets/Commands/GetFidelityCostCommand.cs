namespace QFidelity.Cmdlets;

/// <summary>Gives the shots that each protocol should take for a target, before any is spent.</summary>
/// <remarks>
/// For the paper's protocols ExpectedShots is the exact mean, beside the paper's bounds from the support and from the
/// entropy. Optimized stops by itself, so its figure is that of a typical run on a device with depolarizing noise 0.1;
/// a better device takes fewer.
/// </remarks>
/// <example><code>New-Pvm Ejm -Theta pi/3 | Get-FidelityCost</code>Every protocol, for plus or minus 0.01 at 95%.</example>
/// <example><code>Get-FidelityCost (New-Pvm Bell) -Protocol Efficient -Epsilon 0.05 -Delta 0.05 | Format-List</code>The paper's 8,000 shots, with its bounds.</example>
[Cmdlet(VerbsCommon.Get, "FidelityCost")]
[OutputType(typeof(FidelityCost))]
public sealed class GetFidelityCostCommand : AccuracyCommand
{
    /// <summary>The target.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    public Pvm Pvm { get; set; } = null!;

    /// <summary>The protocols to cost. The default is all that apply: the paper's need a target of rank one.</summary>
    [Parameter]
    [Choice(Several = true)]
    public Protocol[]? Protocol { get; set; }

    /// <summary>
    /// For a target with -Announces, the chance that a trial is announced, to size the trials by. The default is that
    /// of a perfect device, so give it if yours loses photons.
    /// </summary>
    [Parameter]
    [InvariantNumber]
    public double? ExpectedSuccess { get; set; }

    private protected override void Process()
    {
        double success = new PlanOptions { ExpectedSuccess = ExpectedSuccess }.SuccessOf(Pvm);
        foreach (Protocol protocol in Protocol ?? Costs.Applicable(Pvm))
            WriteObject(Costs.Of(Pvm, protocol, Accuracy, Work, success));
    }
}

namespace QFidelity.Runs;

/// <summary>What a user asks of a run on a device.</summary>
/// <param name="Target">What the device should do.</param>
/// <param name="Device">The device.</param>
/// <param name="Options">The protocol, the accuracy and the limits.</param>
/// <param name="Error">The preparation error to correct for.</param>
/// <param name="Threshold">If given, the run goes on only until the fidelity is known to be above or below it.</param>
internal sealed record RunRequest(
    Pvm Target,
    Device Device,
    PlanOptions Options,
    PreparationError Error,
    double? Threshold = null
)
{
    /// <summary>
    /// If given, the run also goes on until the success probability is known to be above or below it.
    /// </summary>
    public double? SuccessThreshold { get; init; }

    /// <summary>Refuses, before any shot, what cannot be run.</summary>
    public void Check()
    {
        Device.CheckFits(Target);
        PlanEstimator.CheckCorrectable(Options.Protocol.ToString(), Target, Error);
        if (Threshold is double least)
            Verdict.CheckThreshold(least);
        if (SuccessThreshold is not null)
            Target.RefuseKeptState("-SuccessAtLeast");
        if (Device.LosesShots)
            Target.RefuseKeptState("Scoring a device that loses shots");
        if (Options.Protocol != Protocol.Optimized && Device.LosesShots)
            throw PaperProtocol.NeedsEveryAnswer(Options.Protocol.ToString(), Target);
    }

    /// <summary>
    /// The design that a live run starts with. It allows for lost shots wherever those are known to matter.
    /// </summary>
    public Design FirstDesign(Work work) =>
        (SuccessThreshold is not null || Device.LosesShots) && !Options.Complete
            ? EventDesign.For(Target, work)
            : Options.DesignFor(Target, Options.Accuracy, Options.MaxSettings, work);

    public Goal Goal() =>
        Threshold is double least ? new ThresholdGoal(least) : new PrecisionGoal(Options.Accuracy.Precision);

    /// <summary>The parameters that an estimate does not show by itself.</summary>
    public List<RunOption> Describe()
    {
        List<RunOption> parameters = [];
        if (Options.Shots is not null)
            parameters.Add(new("Shots", Invariant($"{Options.Shots}")));
        else if (Threshold is null)
            parameters.Add(new("Precision", Invariant($"{Options.Accuracy.Precision}")));
        else
            parameters.Add(new("AtLeast", Invariant($"{Threshold}")));

        if (SuccessThreshold is not null)
            parameters.Add(new("SuccessAtLeast", Invariant($"{SuccessThreshold}")));
        if (Options.MaxShots is not (PlanOptions.DefaultMaxShots or Limits.Shots))
            parameters.Add(new("MaxShots", Invariant($"{Options.MaxShots}")));
        if (Options.MaxSettings is not null)
            parameters.Add(new("MaxSettings", Invariant($"{Options.MaxSettings}")));
        if (Options.Complete)
            parameters.Add(new("Complete", ""));
        return parameters;
    }
}

namespace QFidelity.Estimation;

/// <summary>A measurement fidelity with its confidence interval.</summary>
public sealed class FidelityEstimate
{
    /// <summary>The Protocol of an estimate from counts taken without a plan.</summary>
    internal const string Unplanned = "Unplanned";

    internal FidelityEstimate(
        Evidence evidence,
        string protocol,
        double confidence,
        long? seed,
        bool drifted = false
    ) => (Evidence, Protocol, Confidence, Seed, Drifted) = (evidence, protocol, confidence, seed, drifted);

    /// <summary>The target's name.</summary>
    public string Target => Evidence.Target.Name;

    /// <summary>The protocol's name, or Unplanned.</summary>
    public string Protocol { get; }

    /// <summary>
    /// The estimate, clipped to [0, 1]. For a device that loses shots, the chance that an announcement is right.
    /// </summary>
    public double Fidelity => Interval.Fidelity;

    /// <summary>The estimate before clipping. It is unbiased for a fixed plan or a table with no lost shots.</summary>
    public double RawFidelity => Interval.Raw;

    /// <summary>The lower end of the interval.</summary>
    public double Lower => Interval.Lower;

    /// <summary>The upper end of the interval.</summary>
    public double Upper => Interval.Upper;

    /// <summary>The interval holds the true fidelity with at least this chance.</summary>
    public double Confidence { get; }

    /// <summary>
    /// For a target that keeps its state, the fidelity of its outcomes alone, from the same counts. Null for any other
    /// target, and where the counts cannot give it.
    /// </summary>
    public double? OutcomeFidelity => Evidence.Outcomes?.Fidelity;

    /// <summary>The lower end of the interval of OutcomeFidelity, which has the same confidence by itself.</summary>
    public double? OutcomeLower => Evidence.Outcomes?.Lower;

    /// <summary>The upper end of the interval of OutcomeFidelity.</summary>
    public double? OutcomeUpper => Evidence.Outcomes?.Upper;

    /// <summary>
    /// For a device that loses shots, the chance that it announces an outcome, on a random input. Null for any other
    /// device, and where the counts do not hold every trial.
    /// </summary>
    public double? SuccessProbability => Evidence.Success?.Fidelity;

    /// <summary>The lower end of the interval of SuccessProbability, which has the same confidence by itself.</summary>
    public double? SuccessLower => Evidence.Success?.Lower;

    /// <summary>The upper end of the interval of SuccessProbability.</summary>
    public double? SuccessUpper => Evidence.Success?.Upper;

    /// <summary>For a device that loses shots, the shots that it announced. Null for any other device.</summary>
    public long? Events => Evidence.IsLossy ? Evidence.Counts.Keys.Sum(Evidence.Counts.EventsOf) : null;

    /// <summary>
    /// The shots used. For a device that loses shots they are the trials, or the events where the trials are not known.
    /// </summary>
    public long Shots => Evidence.Counts.Shots;

    /// <summary>The number of different preparations, which is the number of different circuits.</summary>
    public int SettingCount => Evidence.Exposures?.Count ?? Evidence.Counts.Keys.Count;

    /// <summary>The round trips to the device.</summary>
    public int Batches => Evidence.History.Count;

    /// <summary>The seed of the run or plan. Null for counts taken without one.</summary>
    public long? Seed { get; }

    /// <summary>
    /// The preparation error that was corrected for, averaged over the qubits. At 0 the fidelity includes any
    /// preparation error.
    /// </summary>
    public double PreparationError => Math.Round(Evidence.Error.Chances.Average(), 15);

    /// <summary>
    /// For a target that keeps its state, the error of the final readout that was corrected for, averaged over the
    /// outputs. At 0 the fidelity includes any such error. Null for any other target.
    /// </summary>
    public double? FinalReadoutError =>
        Evidence.Target.KeepsState ? Math.Round(Evidence.Error.Final?.Chances.Average() ?? 0, 15) : null;

    /// <summary>Whether batches, or the passes of a plan, disagreed by more than chance allows.</summary>
    public bool Drifted { get; }

    /// <summary>
    /// Whether one steady measurement could have given the counts. If false, the interval may miss the true fidelity,
    /// and a warning says why. Null where the counts hold no test.
    /// </summary>
    public bool? Consistent => Evidence.Consistent;

    /// <summary>Every warning that was raised while the estimate was made.</summary>
    public IReadOnlyList<string> Warnings => Evidence.Warnings;

    /// <summary>
    /// Whether the whole interval lies above the target's SeparableBound, from counts that are not inconsistent.
    /// </summary>
    public bool CertifiesEntanglement => Consistent != false && Lower > 0.5 && Lower > Evidence.Target.SeparableBound;

    /// <summary>The run's name, from -Label. Null if it has none.</summary>
    public string? Label => Evidence.Origin.Label;

    /// <summary>The device's label, or else its description. Null for counts that do not say.</summary>
    public string? Device => Evidence.Origin.Device;

    /// <summary>
    /// When the run ended or the counts were scored, unless -Time said when they were taken. Local time.
    /// </summary>
    public DateTime Time => Evidence.Time.LocalDateTime;

    /// <summary>Whether the counts are known to come from a simulation. Counts from a file do not say.</summary>
    public bool Simulated => Evidence.Origin.IsSimulated;

    internal Evidence Evidence { get; private set; }

    internal Interval Interval => Evidence.History[^1].Interval;

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant(
            $"{Target}: F = {Format(Fidelity)} in [{Format(Lower)}, {Format(Upper)}] at "
                + $"{100 * Confidence:0.##########}% from {Shots:N0} shots"
        );

    /// <summary>A copy that says where its counts came from and, if that was not just now, when.</summary>
    internal FidelityEstimate From(Origin origin, DateTimeOffset? time = null) =>
        With(Evidence with { Origin = origin, Time = time ?? Evidence.Time });

    /// <summary>
    /// For what looks at outcomes alone: a copy whose target and counts leave out the state that was kept. Throws
    /// InvalidTarget where the outcomes are no projective measurement.
    /// </summary>
    internal FidelityEstimate OutcomesOnly()
    {
        if (!Evidence.Target.KeepsState)
            return this;

        Pvm target = Evidence.Target.OutcomeTarget
            ?? throw new QFidelityException(
                ErrorId.InvalidTarget,
                $"The outcomes of {Target} are no projective measurement, so no outcome is the right one for an "
                    + $"input. Get-CheckError shows where its state goes wrong."
            );
        return With(
            Evidence with
            {
                Target = target,
                Counts = Evidence.Counts.OutcomesOnly(),
                Error = Evidence.Error.WithoutFinal(),
                Draws = null,
            }
        );
    }

    internal FidelityEstimate With(Evidence evidence)
    {
        var copy = (FidelityEstimate)MemberwiseClone();
        copy.Evidence = evidence;
        return copy;
    }

    /// <summary>
    /// A fidelity with enough decimals to show the interval's width to two figures, and at least four.
    /// </summary>
    internal string Format(double value) =>
        value.ToString(
            "F" + (int)Math.Clamp(Math.Ceiling(1 - Math.Log10(Upper - Lower)), 4, 12),
            System.Globalization.CultureInfo.InvariantCulture
        );
}

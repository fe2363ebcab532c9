namespace QFidelity.Cmdlets;

/// <summary>Makes a fixed list of settings, for a machine that runs them from a queue.</summary>
/// <remarks>
/// Size it by an accuracy or by -Shots. An Optimized plan is sized for a device of -ExpectedFidelity, and its interval
/// is valid for any device. Export-FidelityPlan writes its circuits, and Measure-Fidelity scores the counts that come
/// back.
/// </remarks>
/// <example><code>New-Pvm Bell | New-FidelityPlan</code>Twelve preparations in four passes, for plus or minus 0.01 at 95%.</example>
/// <example><code>(New-Pvm Bell | New-FidelityPlan -Shots 12000 -ShotsPerSetting 500).Settings</code>Equal shots a circuit, as a Braket program set needs.</example>
[Cmdlet(VerbsCommon.New, "FidelityPlan")]
[OutputType(typeof(FidelityPlan))]
public sealed class NewFidelityPlanCommand : PlanningCommand
{
    /// <summary>The target.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    public Pvm Pvm { get; set; } = null!;

    /// <summary>
    /// How many times to go through the preparations, so that a drift falls on all alike and shows. Each pass costs
    /// circuits. The default is 4, or fewer where -MaxSettings says so or a setting would get under 100 shots.
    /// </summary>
    [Parameter]
    [InvariantNumber]
    public int? Passes { get; set; }

    /// <summary>
    /// Gives every setting exactly this many shots. A preparation that needs more appears as several settings.
    /// </summary>
    [Parameter]
    [InvariantNumber]
    public long? ShotsPerSetting { get; set; }

    /// <summary>
    /// The fidelity of the device that an Optimized plan is sized for. The default is 0.9; a poorer device gets a wider
    /// interval.
    /// </summary>
    [Parameter]
    [InvariantNumber]
    public double? ExpectedFidelity { get; set; }

    /// <summary>
    /// For a target with -Announces, the chance that a trial is announced, to size the trials by. The default is that
    /// of a perfect device, so give it if yours loses photons.
    /// </summary>
    [Parameter]
    [InvariantNumber]
    public double? ExpectedSuccess { get; set; }

    private protected override void Begin()
    {
        base.Begin();
        if (ExpectedFidelity is not null && Protocol != Protocol.Optimized)
            throw new QFidelityException(
                ErrorId.InvalidArgument,
                $"-ExpectedFidelity sizes an Optimized plan. {Protocol} takes the same shots for any device, so "
                    + $"leave it out."
            );
    }

    private protected override void Process() =>
        WriteObject(
            Planner.Plan(
                Pvm,
                new PlanOptions
                {
                    Protocol = Protocol,
                    Accuracy = Accuracy,
                    Seed = Seed ?? SeededRandom.NewSeed(),
                    MaxShots = MaxShots ?? PlanOptions.DefaultMaxShots,
                    MaxSettings = MaxSettings,
                    Complete = IsComplete(),
                    Shots = Shots,
                    Passes = Passes,
                    ExpectedSuccess = ExpectedSuccess,
                    ShotsPerSetting = ShotsPerSetting,
                    ExpectedFidelity = ExpectedFidelity ?? PlanOptions.DefaultExpectedFidelity,
                },
                Work
            )
        );
}

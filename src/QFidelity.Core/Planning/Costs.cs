namespace QFidelity.Planning;

/// <summary>What the protocols cost, and the refusal of a plan that costs too much.</summary>
internal static class Costs
{
    /// <summary>
    /// A run takes a little more than a bettor who knew the device: its first stakes are guesses, and its last batch
    /// overshoots.
    /// </summary>
    private const double RunOverhead = 1.03;

    public static IEnumerable<Protocol> Applicable(Pvm target) =>
        target.IsRankOne && !target.KeepsState && target.Announced is null
            ? Enum.GetValues<Protocol>()
            : [Protocol.Optimized];

    /// <param name="target">The target.</param>
    /// <param name="protocol">The protocol.</param>
    /// <param name="accuracy">What to reach.</param>
    /// <param name="work">Cancellation.</param>
    /// <param name="success">
    /// For a target with announcements, the success probability to count on. By default, a perfect device's.
    /// </param>
    public static FidelityCost Of(Pvm target, Protocol protocol, Accuracy accuracy, Work work, double? success = null)
    {
        if (protocol != Protocol.Optimized)
            return PaperProtocol.For(protocol, target).Cost(target, accuracy, work);

        Design design = Designer.For(target, accuracy, null, work);
        Goal goal = new AimedGoal(accuracy.Precision);
        double shots = Designer.IsUsable(design)
            ? goal.Plan(design.Forecast(Design.NominalNoise, work), Accuracy.Risk(accuracy.Confidence)).Scores
            : double.PositiveInfinity;
        double events = Math.Ceiling(RunOverhead * shots);
        double trials = Math.Ceiling(events / (success ?? target.IdealSuccess()));
        return new FidelityCost(target.Name, protocol, Math.Log(trials))
        {
            ExpectedEvents = target.Announced is null ? null : events,
        };
    }

    /// <summary>Throws ShotBudgetExceeded for a plan above the budget, with its cost and a cheaper way.</summary>
    public static void CheckBudget(double log10Shots, PlanOptions options, Pvm target, Work work)
    {
        if (log10Shots <= Math.Log10(options.MaxShots))
            return;

        string raise = log10Shots <= Math.Log10(Limits.Shots) ? ", or raise -MaxShots" : "";
        throw new QFidelityException(
            ErrorId.ShotBudgetExceeded,
            Invariant(
                $"The {options.Protocol} plan for {target.Name} takes {FidelityCost.Describe(log10Shots)} shots, "
                    + $"above -MaxShots {options.MaxShots:N0}. {CheaperWay(options, target, work)}{raise}."
            )
        );
    }

    private static string CheaperWay(PlanOptions options, Pvm target, Work work)
    {
        if (options.Protocol == Protocol.Optimized || options.Shots > options.MaxShots)
            return "Ask for fewer shots or a wider -Precision";

        string shots = FidelityCost.Describe(Of(target, Protocol.Optimized, options.Accuracy, work).Log10ExpectedShots);
        return $"-Protocol Optimized needs about {shots}. Use "
            + $"that{(options.Shots is null ? " or a wider -Precision" : "")}";
    }
}

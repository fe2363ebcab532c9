namespace QFidelity.Planning;

/// <summary>How far a live run may go.</summary>
/// <param name="MostDraws">The draws allowed.</param>
/// <param name="ShotsPerDraw">The shots that each gets. It is above 1 only where too few settings are allowed.</param>
/// <param name="Limit">What sets it, for a message: "-MaxShots 1,000".</param>
internal sealed record RunBudget(long MostDraws, long ShotsPerDraw, string Limit)
{
    public static RunBudget For(Pvm target, Design design, PlanOptions options, double plannedDraws)
    {
        long shots = Math.Min(options.MaxShots, Limits.BettingShots);
        long capacity = Layout.Capacity(target);

        if (
            options.MaxSettings is int settings
            && settings < design.PreparationCount
            && settings < shots
            && settings <= capacity
        )
        {
            if (design is EventDesign)
            {
                throw new QFidelityException(
                    ErrorId.InvalidArgument,
                    Invariant(
                        $"A run on a device that loses shots needs all its preparations, and -MaxSettings "
                            + $"{settings:N0} allows fewer. Raise it, or give -Shots for a fixed plan."
                    )
                );
            }

            long shotsPerDraw = (long)Math.Clamp(Math.Ceiling(plannedDraws / settings), 1, shots / settings);
            return new RunBudget(settings, shotsPerDraw, Invariant($"-MaxSettings {settings:N0}"));
        }

        if (design.PreparationCount <= capacity || shots <= capacity)
        {
            string limit =
                shots == options.MaxShots
                    ? Invariant($"-MaxShots {shots:N0}")
                    : Invariant($"the limit of {shots:N0} shots");
            return new RunBudget(shots, 1, limit);
        }

        Limits.Check(
            plannedDraws,
            capacity,
            $"The settings that {target.Name} should need",
            "Ask for a wider -Precision, give -MaxShots or -MaxSettings within the limit, or estimate its blocks "
                + "one at a time."
        );
        return new RunBudget(capacity, 1, Invariant($"the limit of {capacity:N0} settings"));
    }
}

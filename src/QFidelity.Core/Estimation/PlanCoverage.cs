namespace QFidelity.Estimation;

/// <summary>Holds counts against the plan that they should answer.</summary>
internal static class PlanCoverage
{
    /// <param name="plan">The plan.</param>
    /// <param name="wasRun">Whether the counts know a setting.</param>
    /// <param name="advice">A further sentence for the message.</param>
    public static void RefuseMissing(FidelityPlan plan, Func<SettingKey, bool> wasRun, string advice = "")
    {
        Setting[] missing = [.. plan.Settings.Where(setting => !wasRun(setting.Key))];
        if (missing.Length == 0)
            return;

        string named = Excerpt.List(missing.Select(setting => setting.ToString()), missing.Length);
        string message = Invariant(
            $"There are no counts for {named}, of the plan's {plan.SettingCount:N0}. "
                + $"Run what is missing, and check that the counts belong to this plan. {advice}"
        );
        throw new QFidelityException(ErrorId.IncompleteCounts, message.TrimEnd());
    }

    /// <param name="counts">The counts.</param>
    /// <param name="planned">The shots that the plan asks of each setting.</param>
    /// <param name="work">Takes the warning.</param>
    /// <param name="further">Gives a further sentence for it, with its leading space.</param>
    public static void WarnOfMissingShots(
        CountSet counts,
        Dictionary<SettingKey, long> planned,
        Work work,
        Func<string>? further = null
    )
    {
        SettingKey[] lacking = [.. planned.Keys.Where(key => counts.ShotsOf(key) < planned[key])];
        if (lacking.Length == 0)
            return;

        var details = lacking.Select(key =>
            Invariant($"{Excerpt.Of($"{key}")} ({counts.ShotsOf(key):N0} of {planned[key]:N0})")
        );
        work.Warn(
            $"There are fewer shots than planned for {Excerpt.List(details, lacking.Length)}. The interval is that "
                + $"of the shots present. It assumes that whether a shot went missing did not depend on its "
                + $"outcome.{further?.Invoke()}"
        );
    }

    public static void WarnOfForeign(IEnumerable<SettingKey> keys, Dictionary<SettingKey, long> planned, Work work)
    {
        SettingKey[] foreign = [.. keys.Where(key => !planned.ContainsKey(key))];
        if (foreign.Length == 0)
            return;

        string named = Excerpt.List(foreign.Select(key => Excerpt.Of($"{key}")), foreign.Length);
        work.Warn($"The plan has no setting for {named}, so those counts are left out.");
    }
}

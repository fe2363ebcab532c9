namespace QFidelity.Tests.Support;

/// <summary>Lets a test spell preparations and outcomes as text.</summary>
internal static class Spelled
{
    public static void Add(this CountSet counts, string setting, string outcome, long shots) =>
        counts.Add(SettingKey.Parse(setting), Outcome.Parse(outcome), shots);

    public static long ShotsOf(this CountSet counts, string setting) => counts.ShotsOf(SettingKey.Parse(setting));

    public static double[] Chances(this SimulatedDevice device, string preparation) =>
        device.Chances(Preparation.Parse(preparation));

    public static IEnumerable<System.Numerics.Complex[]> Basis(this Block block, string outcome) =>
        block.Basis(Outcome.Parse(outcome));

    public static bool CanOccur(this Block block, string outcome) => block.CanOccur(Outcome.Parse(outcome));

    public static double OutcomeEntropy(this Block block, string outcome, double alpha) =>
        block.OutcomeEntropy(Outcome.Parse(outcome), alpha);
}

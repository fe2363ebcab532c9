namespace QFidelity.Tests.Formats.Plans;

/// <summary>A small plan for each way of scoring and each design.</summary>
internal static class SamplePlans
{
    private static readonly PlanOptions Coarse = new() { Accuracy = new(0.4, 0.8), Seed = 5 };

    private static readonly Dictionary<string, (Func<Pvm> Target, PlanOptions Options)> Recipes = new()
    {
        ["table"] = (Catalogue.Bell, Coarse with { Shots = 240 }),
        ["fitted table"] = (() => Catalogue.Ejm(0.5), Coarse with { Shots = 2000, ShotsPerSetting = 20 }),
        ["drawn table"] = (Catalogue.Bell, Coarse with { Shots = 240, MaxSettings = 5 }),
        ["drawn stabilizer"] = (() => Catalogue.Ghz(8), Coarse with { Shots = 30 }),
        ["drawn axis"] = (() => Catalogue.Random(5, 1, Work.Silent), Coarse with { Shots = 10 }),
        ["drawn product"] = (
            () => Catalogue.Join([Catalogue.Ejm(0.5), Catalogue.Bell(), Catalogue.Ejm(1)]),
            Coarse with
            {
                Shots = 30,
            }
        ),
        ["events"] = (() => Analyser.Target, Coarse with { Shots = 240 }),
        ["drawn events"] = (() => Analyser.Target, Coarse with { Shots = 240, MaxSettings = 8 }),
        ["flows"] = (() => KeptTargets.Get("Teleport"), Coarse with { Shots = 60 }),
        ["every flow"] = (() => KeptTargets.Get("ZZ check"), Coarse with { Shots = 800, ShotsPerSetting = 20 }),
        ["operators"] = (() => KeptTargets.Get("Tilted check"), Coarse with { Shots = 60 }),
        ["flows and operators"] = (() => KeptTargets.Get("Mixed"), Coarse with { Shots = 30 }),
        ["efficient"] = (() => Catalogue.Ejm(0), Coarse with { Protocol = Protocol.Efficient }),
        ["direct"] = (Catalogue.Bell, Coarse with { Protocol = Protocol.Direct }),
        ["global"] = (Catalogue.Bell, Coarse with { Protocol = Protocol.Global }),
        ["thin"] = (Catalogue.Bell, Coarse with { Protocol = Protocol.Efficient, MaxSettings = 4 }),
    };

    public static TheoryData<string> Kinds => [.. Recipes.Keys];

    public static FidelityPlan Of(string kind) =>
        Planner.Plan(Recipes[kind].Target(), Recipes[kind].Options, Work.Silent);

    public static CountSet Counts(FidelityPlan plan) =>
        Trials.Ask(
            new SimulatedDevice(plan.Pvm, new() { Depolarizing = 0.2 }, Work.Silent),
            plan.Settings,
            1,
            Work.Silent
        );
}

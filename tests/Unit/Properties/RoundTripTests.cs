using System.Text.Json;
using System.Text.Json.Nodes;
using CsCheck;

namespace QFidelity.Tests.Properties;

/// <summary>Every stored format reads back what it wrote.</summary>
[Trait("Category", Property.Category)]
public sealed class RoundTripTests : IDisposable
{
    /// <summary>A live run that loses shots takes no limit on its settings.</summary>
    private static readonly Gen<LiveRun> Runs = Gen.OneOf(
        Gen.Select(Generators.Devices, Generators.Options, (device, options) => new LiveRun(device, options)),
        Gen.Select(Generators.LossyDevices, Generators.Options, (device, options) =>
            new LiveRun(device, options with { MaxSettings = null })
        )
    );

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Targets() =>
        Gen.Select(Generators.Targets, Generators.Labels, (target, label) => target.Labelled(label))
            .Holds(cases: 30, target =>
            {
                Pvm copy = Copy(target, TargetJson.Write, TargetJson.Read);
                Assert.Equal(target.Name, copy.Name);
                Examples.AssertMeasures(Examples.Projectors(target.Form), copy.Form);
            });

    [Fact]
    public void Devices() =>
        Gen.Select(Generators.Devices, Generators.Seeds)
            .Holds(cases: 20, (device, seed) =>
            {
                SimulatedDevice copy = Copy(device, DeviceJson.Write, DeviceJson.Read);
                SettingKey input = DynamicSamples.RandomKey(new Random(seed), device.SimulatedTarget);
                Assert.Equal(device.Noise, copy.Noise);
                Assert.Equal(device.ExactFidelity!.Value, copy.ExactFidelity!.Value, 1e-9);
                Simulated.AssertClose(device.Chances(input), copy.Chances(input));
            });

    [Fact]
    public void Plans()
    {
        var optimized = Gen.Select(Gen.OneOf(Generators.Targets, Generators.KeptTargets), Generators.Options, Plan);
        var ofThePaper = Gen.Select(
            Generators.Bases,
            Generators.Options,
            Gen.Enum<Protocol>(),
            (target, options, protocol) => Plan(target, options with { Protocol = protocol })
        );
        Gen.OneOf(optimized, ofThePaper)
            .Holds(cases: 16, plan =>
            {
                FidelityPlan copy = Copy(plan, written => PlanJson.Write(written, Work.Silent), PlanJson.Read);
                Assert.Equal(Properties(plan), Properties(copy));

                CountSet counts = Trials.Ask(
                    Simulated.Device(plan.Pvm, Trials.Lopsided),
                    plan.Settings,
                    seed: 1,
                    Work.Silent
                );
                Assert.Equal(plan.Score(counts).Interval, copy.Score(counts).Interval);
            });

        static FidelityPlan Plan(Pvm target, PlanOptions options) => Planner.Plan(target, options, Work.Silent);
    }

    [Fact]
    public void Estimates() =>
        Gen.Select(Runs, Generators.Labels, Estimate)
            .Holds(cases: 12, estimate =>
            {
                FidelityEstimate copy = Copy(estimate, EstimateJson.Write, EstimateJson.Read);
                Assert.Equal(Properties(estimate), Properties(copy));
                Assert.Equal(estimate.Evidence.Counts.Rows, copy.Evidence.Counts.Rows);
                Assert.Equal(estimate.Evidence.History, copy.Evidence.History);
            });

    [Fact]
    public void Checkpoints_that_are_cut_anywhere_after_their_first_line() =>
        Gen.Select(Runs, Gen.Double.Unit)
            .Holds(cases: 8, (run, share) =>
            {
                var (device, options) = run;
                string path = _folder[$"{Guid.NewGuid()}.jsonl"];
                var request = new RunRequest(
                    device.SimulatedTarget,
                    device,
                    options,
                    PreparationError.None(device.Qubits)
                );
                FidelityEstimate whole = Estimator.Run(request, options.Seed, path, Work.Silent);

                byte[] bytes = File.ReadAllBytes(path);
                int header = Array.IndexOf(bytes, (byte)'\n') + 1;
                File.WriteAllBytes(path, bytes[..(header + (int)(share * (bytes.Length - header)))]);
                FidelityEstimate resumed = Estimator.Run(request, seed: null, path, Work.Silent);
                Assert.Equal(whole.Evidence.History, resumed.Evidence.History);
            });

    private static FidelityEstimate Estimate(LiveRun run, string label) =>
        WarningLog
            .Keep(Work.Silent, work => run.Device.Estimate(run.Options, correction: 0.01, work: work))
            .From(Origin.Of(run.Device).Labelled(label));

    private static T Copy<T>(T value, Func<T, JsonNode> write, Func<JsonItem, Work, T> read) =>
        StoredJson.Parse(write(value).ToJsonString(), read);

    /// <summary>Every public property, whichever a later release adds.</summary>
    private static string Properties<T>(T value) => JsonSerializer.Serialize(value);

    private sealed record LiveRun(SimulatedDevice Device, PlanOptions Options);
}

namespace QFidelity.Tests.Formats.Plans;

public sealed class PlanFolderTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string Run => _folder["run"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Force_leaves_other_files_and_no_stale_circuit()
    {
        Write("table");
        _folder.Write("run/result.json", "mine");
        _folder.Write("run/circuits/notes.qasm", "mine");
        FidelityPlan second = Write("global", overwrite: true);

        string[] circuits = [.. second.Settings.Select(setting => $"setting-00{setting.Id}.qasm")];
        Assert.Equal(["notes.qasm", .. circuits], Names(Path.Combine(Run, "circuits")));
        Assert.Equal(["circuits", "plan.json", "result.json", "settings.csv"], Names(Run));
        Assert.Equal("Global", PlanFolder.Read(Run, Work.Silent).Protocol);
    }

    [Fact]
    public void A_plan_without_circuits_leaves_none_of_the_last_one()
    {
        Write("table");
        PlanFolder.Write(
            Planner.Plan(Catalogue.Random(1, 1, Work.Silent), new(), Work.Silent),
            Run,
            new() { Overwrite = true },
            Work.Silent
        );
        Assert.Equal(["plan.json", "settings.csv"], Names(Run));
    }

    [Fact]
    public void Without_force_nothing_changes()
    {
        Write("table");
        AssertUnchanged(() => Refusal.Of(ErrorId.WriteFailed, () => Write("global"), "plan.json", "-Force"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Stopping_half_way_changes_nothing(bool replacing)
    {
        if (replacing)
            Write("global");
        using var stop = new CancellationTokenSource();
        var work = new Work(_ => { }, (_, _) => stop.Cancel(), stop.Token);
        AssertUnchanged(() =>
            Assert.Throws<OperationCanceledException>(() =>
                PlanFolder.Write(SamplePlans.Of("table"), Run, new() { Overwrite = true }, work)
            )
        );
    }

    [Fact]
    public void A_move_that_fails_is_undone()
    {
        Write("global");
        Directory.CreateDirectory(_folder["run/circuits/setting-009.qasm"]);
        AssertUnchanged(() => Refusal.Of(ErrorId.WriteFailed, () => Write("table", overwrite: true), Run));
    }

    [Fact]
    public void A_file_is_no_folder()
    {
        _folder.Write("run", "mine");
        AssertUnchanged(() => Refusal.Of(ErrorId.WriteFailed, () => Write("table", overwrite: true), "is a file"));
    }

    private static string[] Names(string path) =>
        [
            .. Directory
                .EnumerateFileSystemEntries(path)
                .Select(entry => Path.GetFileName(entry))
                .Order(StringComparer.Ordinal),
        ];

    private FidelityPlan Write(string kind, bool overwrite = false)
    {
        FidelityPlan plan = SamplePlans.Of(kind);
        PlanFolder.Write(plan, Run, new() { Overwrite = overwrite }, Work.Silent);
        return plan;
    }

    private void AssertUnchanged(Action action)
    {
        var before = Contents();
        action();
        Assert.Equal(before, Contents());

        Dictionary<string, string> Contents() =>
            Directory
                .EnumerateFileSystemEntries(_folder.Root, "*", SearchOption.AllDirectories)
                .ToDictionary(entry => entry, entry => File.Exists(entry) ? File.ReadAllText(entry) : "");
    }
}

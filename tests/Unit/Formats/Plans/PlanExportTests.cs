using System.Globalization;
using System.Numerics;

namespace QFidelity.Tests.Formats.Plans;

public sealed class PlanExportTests : IDisposable
{
    private static readonly ExportOptions Template = new() { Template = true, Overwrite = true };

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("Z+", 0, 0, 1)]
    [InlineData("Z-", 0, 0, -1)]
    [InlineData("X+", 1, 0, 0)]
    [InlineData("X-", -1, 0, 0)]
    [InlineData("Y+", 0, 1, 0)]
    [InlineData("Y-", 0, -1, 0)]
    public void The_angles_prepare_their_state_and_read_its_sign(string preparation, double x, double y, double z)
    {
        double[] angles = [.. TemplateAngles.Of(preparation, preparation[..1])];
        Complex[] state = Rz(angles[1], Sx(Rz(angles[0], Sx([1, 0]))));
        Complex coherence = 2 * Complex.Conjugate(state[0]) * state[1];
        Assert.Equal(x, coherence.Real, 12);
        Assert.Equal(y, coherence.Imaginary, 12);
        Assert.Equal(z, ZOf(state), 12);
        Assert.Equal(x + y + z, ZOf(Sx(Rz(angles[3], Sx(Rz(angles[2], state))))), 12);

        static Complex[] Rz(double angle, Complex[] ket) => [ket[0], ket[1] * Complex.FromPolarCoordinates(1, angle)];
        static Complex[] Sx(Complex[] ket) =>
            [
                (ket[0] - Complex.ImaginaryOne * ket[1]) / Math.Sqrt(2),
                (ket[1] - Complex.ImaginaryOne * ket[0]) / Math.Sqrt(2),
            ];
        static double ZOf(Complex[] ket) => Math.Pow(ket[0].Magnitude, 2) - Math.Pow(ket[1].Magnitude, 2);
    }

    [Fact]
    public void Each_row_of_a_template_gives_back_its_setting()
    {
        FidelityPlan plan = EqualShots();
        Write(plan, Template);
        string[][] table = [.. File.ReadLines(_folder["run/parameters.csv"]).Select(line => line.Split(','))];
        Assert.Equal(["Id", "Preparation", "Shots", "a0", "b0", "a1", "b1"], table[0]);

        var angles = new TemplateAngles([0, 1], []);
        Assert.Equal(plan.Settings.Select(setting => setting.Preparation), table.Skip(1).Select(Prepared));
        Assert.False(Directory.Exists(_folder["run/circuits"]));

        string? Prepared(string[] row) =>
            angles.PreparationOf(
                table[0]
                    .Zip(row)
                    .Skip(3)
                    .ToDictionary(cell => cell.First, cell => double.Parse(cell.Second, CultureInfo.InvariantCulture))
            );
    }

    [Fact]
    public void A_plan_that_no_table_can_run_is_refused()
    {
        FidelityPlan unequal = Planner.Plan(Catalogue.Bell(), new() { Shots = 1201, Seed = 1 }, Work.Silent);
        Refusal.Of(ErrorId.InvalidArgument, () => Write(unequal, Template), "-ShotsPerSetting");
        Refusal.Of(ErrorId.InvalidArgument, () => Write(SamplePlans.Of("global"), Template), "own states");
        FidelityPlan vectors = Planner.Plan(Catalogue.Random(1, 1, Work.Silent), new(), Work.Silent);
        Refusal.Of(ErrorId.InvalidTarget, () => Write(vectors, Template), "no circuit");
        Assert.Empty(Directory.EnumerateFileSystemEntries(_folder.Root));
    }

    [Fact]
    public void A_template_leaves_with_its_plan_and_a_users_file_of_its_name_stays()
    {
        Write(EqualShots(), Template);
        Write(EqualShots(), new() { Overwrite = true });
        Assert.Equal(
            ["plan.json", "settings.csv"],
            Directory.GetFiles(_folder["run"]).Select(Path.GetFileName).Order()
        );

        string own = _folder.Write("run/measurement.qasm", "mine");
        Write(EqualShots(), new() { Overwrite = true });
        Refusal.Of(ErrorId.WriteFailed, () => Write(EqualShots(), Template), "measurement.qasm", "Rename");
        Assert.Equal("mine", File.ReadAllText(own));
    }

    [Fact]
    public void A_plan_keeps_its_name_in_its_file_and_shares_it_with_no_other()
    {
        Write(EqualShots(), new());
        Assert.Equal(EqualShots().Name, PlanFolder.Read(_folder["run"], Work.Silent).Name);
        Assert.NotEqual(EqualShots().Name, EqualShots(seed: 2).Name);
    }

    [Fact]
    public void Results_saved_under_a_stored_plans_name_will_still_match_it()
    {
        FidelityPlan plan = PlanFolder.Read(
            Path.Combine(Repository.Root, "tests/Stored/plan-global.v1.json"),
            Work.Silent
        );
        Assert.Equal("qfplan-95c5782d-setting-002", plan.Settings[1].Name);
    }

    private static FidelityPlan EqualShots(long seed = 1) =>
        Planner.Plan(
            Catalogue.Bell(),
            new()
            {
                Shots = 240,
                ShotsPerSetting = 10,
                Seed = seed,
            },
            Work.Silent
        );

    private void Write(FidelityPlan plan, ExportOptions options) =>
        PlanFolder.Write(plan, _folder["run"], options, Work.Silent);
}

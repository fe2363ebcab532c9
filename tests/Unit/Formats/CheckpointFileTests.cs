using System.Text;

namespace QFidelity.Tests.Formats;

public sealed class CheckpointFileTests : IDisposable
{
    private static readonly FidelityPlan Plan = Planner.Plan(
        Catalogue.Computational(1),
        new() { Shots = 30, ShotsPerSetting = 10 },
        Work.Silent
    );

    private readonly TempFolder _folder = new();

    private string Path => _folder["run.jsonl"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_file_cut_at_any_byte_repeats_only_the_torn_record()
    {
        Resume();
        byte[] whole = File.ReadAllBytes(Path);
        for (int length = 0; length <= whole.Length; length++)
        {
            // A crash may also leave zeros where the data had not yet arrived.
            Replace([.. whole[..length], .. new byte[length % 2 * 5]]);
            int kept = Math.Max(0, whole.AsSpan(0, Math.Min(whole.Length, length + 1)).Count((byte)'\n') - 1);
            Assert.Equal(Enumerable.Range(kept + 1, 3 - kept), Resume());
            Assert.Empty(Resume());
        }
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public void A_file_that_an_editor_saved_resumes(string name)
    {
        Resume();
        var encoding = Encoding.GetEncoding(name);
        Replace([.. encoding.Preamble, .. encoding.GetBytes(string.Join("\r\n", File.ReadLines(Path).SkipLast(1)))]);
        Assert.Equal([3], Resume());
        Assert.Empty(Resume());
    }

    [Theory]
    [InlineData("Preparation,Outcome,Shots\nZ+,0,5\n")]
    [InlineData("one line of notes")]
    [InlineData("{\"01\": 5}")]
    [InlineData("{\n  \"01\": 5\n}")]
    [InlineData("{\"format\":\"qfidelity-plan\",\"version\":1}")]
    [InlineData("\0\0\u0001\u0002")]
    public void Another_kind_of_file_is_left_alone(string text)
    {
        Replace(Encoding.UTF8.GetBytes(text));
        Refusal.Of(ErrorId.InvalidFile, () => Resume(), "run.jsonl");
        Assert.Equal(text, File.ReadAllText(Path));
    }

    [Theory]
    [InlineData("\"version\":2", "\"version\":3", ErrorId.InvalidFile, "Update QFidelity")]
    [InlineData("\"id\":2,", "\"id\":2", ErrorId.InvalidFile, "line 3")]
    [InlineData("\"id\":2,", "\"id\":1,", ErrorId.InvalidFile, "recorded twice")]
    [InlineData("\"shots\":10", "\"shots\":11", ErrorId.CheckpointMismatch, "setting 1")]
    [InlineData("\"0\":10", "\"0\":9", ErrorId.InvalidCounts, "line 2")]
    public void Damage_is_refused_and_left_alone(string original, string damaged, ErrorId id, string fragment)
    {
        Resume();
        string text = File.ReadAllText(Path).Replace(original, damaged, StringComparison.Ordinal);
        Replace(Encoding.UTF8.GetBytes(text));
        Refusal.Of(id, () => Resume(), fragment);
        Assert.Equal(text, File.ReadAllText(Path));
    }

    [Fact]
    public void A_damaged_line_is_named_by_its_place_in_the_file()
    {
        Resume();
        Replace(
            Encoding.UTF8.GetBytes(
                File.ReadAllText(Path).Replace("{\"id\":2,", "\n\n{\"id\":2", StringComparison.Ordinal)
            )
        );
        Refusal.Of(ErrorId.InvalidFile, () => Resume(), "line 5");
    }

    [Fact]
    public void Simulators_that_differ_only_in_their_matrices_are_told_apart()
    {
        Estimator.Execute(Plan, Reading(0.9), 1, Path, Work.Silent);
        Refusal.Of(
            ErrorId.CheckpointMismatch,
            () => Estimator.Execute(Plan, Reading(0.8), 1, Path, Work.Silent),
            "another device"
        );

        static SimulatedDevice Reading(double right) =>
            new(
                Plan.Pvm,
                new()
                {
                    Povm = Povm.From(
                        [
                            [
                                [right, 0],
                                [0, 0],
                            ],
                            [
                                [1 - right, 0],
                                [0, 1],
                            ],
                        ],
                        Work.Silent
                    ),
                },
                Work.Silent
            );
    }

    private void Replace(byte[] bytes)
    {
        File.Delete(Path);
        File.WriteAllBytes(Path, bytes);
    }

    /// <summary>Finishes the run, and gives the ids of the settings that were asked for.</summary>
    private List<int> Resume()
    {
        var device = new StuckDevice();
        Assert.Equal(Plan.Shots, Estimator.Execute(Plan, device, null, Path, Work.Silent).Shots);
        return device.Asked;
    }

    private sealed class StuckDevice() : Device(1)
    {
        public List<int> Asked { get; } = [];

        internal override void Run(IReadOnlyList<Setting> settings, long seed, AnswerHandler answered, Work work)
        {
            foreach (Setting setting in settings)
            {
                Asked.Add(setting.Id);
                answered(setting, [new(Outcome.Parse("0"), setting.Shots)]);
            }
        }
    }
}

namespace QFidelity.Tests.Formats.Counts;

public class CountFilesTests : CountReaderTest
{
    private static readonly string[] Preparations =
    [
        .. from first in "01+-" from second in "0+r" select $"{first}{second}",
    ];
    private static readonly CountOptions Twelve = Prepared(Preparations) with { BitOrder = BitOrder.Qubit0First };

    [Theory]
    [InlineData(12)]
    [InlineData(6)]
    [InlineData(1)]
    public void Jobs_join_by_the_numbers_in_their_names(int size)
    {
        var rows = Rows([.. Jobs(size).Order(StringComparer.Ordinal)], Twelve);
        Assert.Equal(
            Preparations.Select((text, setting) => new CountRow(PreparationText.Normalize(text), "00", 400 + setting)),
            rows.Where(row => row.Outcome == "00")
        );
        Assert.Empty(Warnings);
    }

    [Fact]
    public void A_typed_order_is_not_overridden_silently()
    {
        string[] jobs = Jobs(6);
        Assert.Equal(ReadFiles(jobs, Twelve), ReadFiles([jobs[1], jobs[0]], Twelve));
        Warned("not in the order given");
    }

    [Fact]
    public void Results_must_match_the_settings_in_number()
    {
        Refusal.Of(ErrorId.IncompleteCounts, () => Rows(Jobs(1)[..11], Twelve), "setting 12 of 12 ('-r')");
        Refusal.Of(
            ErrorId.IncompleteCounts,
            () => Rows(Jobs(6), Twelve with { Settings = [.. Twelve.Settings!.Take(11)] }),
            "job2.json, at [5]",
            "setting 11 of 11"
        );
        Refusal.Of(
            ErrorId.InvalidArgument,
            () => Rows(Jobs(6), Twelve with { Settings = null }),
            "-Plan",
            "-Preparation"
        );
    }

    [Fact]
    public void A_preparation_that_recurs_adds_up() =>
        Assert.Equal(
            "X+ 0=7 1=1; Z+ 0=3",
            Read("""[{"0": 5}, {"0": 3}, {"0": 2, "1": 1}]""", Prepared("X+", "Z+", "+"))
        );

    [Theory]
    [InlineData(880, 120, false)]
    [InlineData(5, 5, false)]
    [InlineData(500, 500, true)]
    public void Files_of_two_experiments_are_not_pooled_silently(int zeros, int ones, bool warns)
    {
        const string Header = "Preparation,Outcome,Shots\n";
        Rows(
            [
                Folder.Write("a.csv", Header + "Z+,0,900\nZ+,1,100\n"),
                Folder.Write("b.csv", $"{Header}Z+,0,{zeros}\nZ+,1,{ones}\n"),
            ],
            new()
        );
        Assert.Equal(warns, Warnings.Any(warning => warning.Contains("very differently", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_job_given_twice_is_refused()
    {
        string job = Jobs(6)[0];
        Refusal.Of(
            ErrorId.InvalidCounts,
            () => Rows([job, Path.Combine(Folder.Root, ".", "job1.json")], Twelve),
            "given twice"
        );
        Refusal.Of(
            ErrorId.InvalidCounts,
            () => Rows([job, Folder.Write("job1 (copy).json", File.ReadAllText(job) + "\r\n")], Twelve),
            "given twice"
        );
    }

    [Fact]
    public void Ids_tell_whether_two_files_are_one_job()
    {
        string Job(string name, string id) =>
            Folder.Write(name, $$"""{"job_id": "{{id}}", "results": [{"data": {"counts": {"0x0": 9} } }]}""");
        Assert.Equal("Z+ 0=9; X+ 0=9", ReadFiles([Job("1.json", "a"), Job("2.json", "b")], Prepared("0", "+")));
        Refusal.Of(
            ErrorId.InvalidCounts,
            () => Rows([Job("1.json", "a"), Job("2.json", "a")], Prepared("0", "+")),
            "same job"
        );
    }

    [Fact]
    public void Counts_that_can_match_by_chance_are_both_used()
    {
        string[] Twice(string text) => [Folder.Write("1.txt", text), Folder.Write("2.txt", text)];
        Assert.Equal("Z+ 0=100; X+ 0=100", ReadFiles(Twice("""{"0": 100}"""), Prepared("0", "+")));
        Assert.Empty(Warnings);
        Assert.Equal("Z+ 0=200", ReadFiles(Twice("Preparation,0,1\nZ+,100,0")));
        Warned("same counts");
    }

    private string[] Jobs(int size) =>
        [
            .. Enumerable
                .Range(0, 12)
                .Select(setting => $$"""{"00": {{400 + setting}}, "01": 30, "11": 500}""")
                .Chunk(size)
                .Select((results, job) => Folder.Write($"job{job + 1}.json", $"[{string.Join(",", results)}]")),
        ];
}

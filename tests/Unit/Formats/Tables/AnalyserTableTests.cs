using QFidelity.Tests.Formats.Counts;

namespace QFidelity.Tests.Formats.Tables;

public class AnalyserTableTests : CountReaderTest
{
    private const string Clicks = "Input,1H+1V,1H+2H,1H+2V,2H+2V";

    [Theory]
    [InlineData(
        "Input,Outcome,Shots\nHV,psi_plus,30\nHV,Ψ⁻,20\nHV,lost,50\nHH,Psi+,0\nHH,Lost,100\nVV,Psi+,9\nVV,lost,0\n"
    )]
    [InlineData("Input,|Ψ+⟩,Psi-,No click\nHV,30,20,50\nHH,0,0,100\nVV,9,0,0\n")]
    [InlineData("Input,Psi+,Psi-,Heralds\nHV,30,20,100\nHH,0,0,100\nVV,9,0,9\n")]
    [InlineData("Input,Outcome,Counts,Trials\nHV,Psi+,30,100\nHV,Psi-,20,100\nHH,Psi+,0,100\nVV,Psi+,9,9\n")]
    [InlineData(
        "Input,Outcome,Counts,Trials\nHV,Psi+,10,50\nHV,Psi+,20,50\nHV,Psi-,5,50\nHV,Psi-,15,50\nHH,Psi+,0,100\nVV,Psi+,9,9\n"
    )]
    public void Trials_without_an_outcome_are_lost(string text)
    {
        CountRow[] expected =
        [
            new("Z+Z-", "01", 30) { OutcomeName = "Psi+" },
            new("Z+Z-", "11", 20) { OutcomeName = "Psi-" },
            new("Z+Z-", "lost", 50),
            new("Z+Z+", "lost", 100),
            new("Z-Z-", "01", 9) { OutcomeName = "Psi+" },
            new("Z-Z-", "lost", 0),
        ];
        Assert.Equal(expected, Table(text, new() { BitOrder = BitOrder.Qubit0Last }));
        Assert.Empty(Warnings);
    }

    [Fact]
    public void A_row_of_zeros_is_data() =>
        Assert.Equal("Z+Z+ 01=0 11=0; Z+Z- 01=5", Read("Input,01,11\nHH,0,0\nHV,5,0\n"));

    [Theory]
    [InlineData("Input,Time (s),0,1\nH,90,5,1\nV,2.5,1,5\n")]
    [InlineData("Input;Integration time [ms];0;1\nH;90000;5;1\nV;2500;1;5\n")]
    [InlineData("Input,Duration,0,1\nH,1.5 min,5,1\nV,00:00:02.5,1,5\n")]
    [InlineData("Input,time_s,0,1\nH,45,2,1\nV,2.5,1,5\nH,45,3,0\n")]
    [InlineData("Input,Outcome,N,Exposure\nH,0,2,45\n,1,1,\nV,0,1,2.5\n,1,5,\nH,0,3,45\n")]
    [InlineData("Input,Outcome,Counts in 90 s\nH,0,5\nH,1,1\nInput,Outcome,Counts (per 2.5 s)\nV,0,1\nV,1,5\n")]
    public void An_exposure_is_in_seconds_and_counts_once_for_each_run(string text)
    {
        Assert.Equal([90, 90, 2.5, 2.5], Table(text).Select(row => row.Exposure!.Value));
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("12:00:05", "12:00:15", "12:00:25", "12:00:35")]
    [InlineData("10", "20", "30", "40")]
    [InlineData("1770000000", "1770000000", "1770000000", "1770000000")]
    public void A_clock_is_no_exposure(string a, string b, string c, string d) =>
        Assert.All(Table($"Time,Input,0,1\n{a},H,5,1\n{b},V,1,5\n{c},D,3,3\n{d},A,3,3\n"), row =>
            Assert.Null(row.Exposure)
        );

    [Fact]
    public void Other_patterns_are_lost_only_beside_the_rest_of_the_trials()
    {
        Assert.Equal("Z+Z- 01=12 11=9; Z+Z+ 01=0 11=0", Read($"{Clicks}\nHV,5,1,9,7\nHH,0,70,0,0\n", Mapped()));
        Assert.Equal("Z+Z- 01=12 11=9 lost=79", Read($"{Clicks},Trials\nHV,5,1,9,7,100\n", Mapped()));
        Assert.Equal("Z+Z- 01=12 11=9 lost=79", Read($"{Clicks},None\nHV,5,1,9,7,78\n", Mapped()));
        const string Long = "Input,Pattern,N\nHV,1h + 1v,5\nHV,1H+2V,9\nHV,2H+2V,7\nHH,1H+2H,70\n";
        Assert.Equal("Z+Z- 01=12 11=9; Z+Z+ 01=0", Read(Long, Mapped()));
        Assert.Empty(Warnings);
    }

    [Fact]
    public void A_map_and_a_table_must_fit()
    {
        Refusal.Of(ErrorId.InvalidFile, () => Read($"{Clicks}\nHV,5,1,9,7\n"), "'1H+1V'", "-OutcomeMap");
        Refusal.Of(
            ErrorId.InvalidFile,
            () => Read("Input,1H+1V,2V+1H,2H+2V\nHV,5,9,7\n", Mapped()),
            "'1H+2V'",
            "'2V+1H'"
        );
        Refusal.Of(ErrorId.InvalidArgument, () => Mapped().OutcomeMap!.Add("Phi+", ["1h+1v"]), "twice");
        Refusal.Of(ErrorId.InvalidArgument, () => new OutcomeMap().Add(1, ["a"]), "quotes");
        Assert.Equal("Z+Z- 01=12 11=9", Read($"{Clicks},Singles\nHV,5,1,9,7,4000\n", Mapped()));
        Warned("'Singles'");
    }

    [Fact]
    public void Final_bits_get_back_their_zeros_from_the_readout()
    {
        CountRow[] expected =
        [
            new("X+X+", "1", 5) { Readout = "XZ", Final = "01" },
            new("X+X+", "lost", 2) { Readout = "XZ" },
            new("X+X+", "0", 7) { Readout = "ZZ", Final = "00" },
        ];
        Assert.Equal(
            expected,
            Table("Preparation,Readout,Outcome,Final,Shots\n++,XZ,1,1,5\n++,XZ,lost,,2\n++,zz,0,0,7\n")
        );
        Assert.Equal(
            expected,
            Table(
                    "Input,Readout,Final,0,1,lost\n++,XZ,10,0,5,2\n++,ZZ,00,7,0,\n",
                    new() { BitOrder = BitOrder.Qubit0Last }
                )
                .Where(row => row.Shots > 0)
        );
    }

    [Theory]
    [InlineData("Input,0,1,Trials\nH,70,40,100\n", ErrorId.InvalidCounts, "only 100 trials")]
    [InlineData("Input,0,1,Trials\nH,7,4,100\nV,4,7,\n", ErrorId.InvalidFile, "line 3")]
    [InlineData("Input,Outcome,N,Exposure\nH,0,7,5\nH,1,4,10\n", ErrorId.InvalidFile, "differs among the outcomes")]
    [InlineData("Input,0,1,Exposure\nH,7,4,-5\n", ErrorId.InvalidFile, "positive time")]
    [InlineData("Input;0;1;Exposure\nH;7;4;1.000\n", ErrorId.InvalidFile, "thousands")]
    [InlineData("Input,0,1,Exposure\nH,7,4,5\nInput,0,1\nV,4,7\n", ErrorId.InvalidCounts, "exposure in every table")]
    [InlineData("Input,Readout,Outcome,Final,N\nH,Z,0,01,5\n", ErrorId.InvalidFile, "one bit for each axis")]
    [InlineData("Input,Readout,Outcome,Final,N\nH,Q,0,0,5\n", ErrorId.InvalidFile, "'Q'")]
    [InlineData("Input,Outcome,OutcomeName,N\nHH,00,Psi+,5\n", ErrorId.InvalidFile, "called 'Psi+'")]
    public void Columns_that_contradict_the_counts_are_refused(string text, ErrorId id, string fragment) =>
        Refusal.Of(id, () => Read(text), fragment);

    [Fact]
    public void A_Bell_name_belongs_to_the_outcome_with_that_state()
    {
        var psiPlus = new CountRow("Z+Z-", "01", 5) { OutcomeName = "Psi+" };
        Pvm reversed = Catalogue.FromStates(
            "reversed",
            [
                [0, 1, -1, 0],
                [1, 0, 0, -1],
                [0, 1, 1, 0],
                [1, 0, 0, 1],
            ],
            Work.Silent
        );
        Pvm product = Catalogue.FromStabilizers(["ZI", "IZ"], Work.Silent);
        Assert.Equal("10", BellOutcomes.Matched(psiPlus, reversed).Outcome);
        Refusal.Of(ErrorId.InvalidCounts, () => BellOutcomes.Matched(psiPlus, product), "Psi+", "New-Pvm Bell");
    }

    [SkippableTheory]
    [InlineData("data/hardware/nmn-ibm.csv", 18, 8000)]
    [InlineData("data/hardware/nmn-uq.csv", 18, 9216)]
    [InlineData("data/hardware/perth-z-ancilla.csv", 18, 5000)]
    [InlineData("data/hardware/perth-q5q6.csv", 324, 40960)]
    [InlineData("data/hardware/perth-q5q6-xor.csv", 324, 40960)]
    [InlineData("data/hardware/perth-q5q6-one-job.csv", 324, 8192)]
    public void Real_tables_hold_the_shots_that_their_authors_took(string name, int settings, long shots)
    {
        var totals = Rows([Repository.Shared(name)])
            .GroupBy(row => row.ParseKey(), (_, rows) => rows.Sum(row => row.Shots));
        Assert.Equal(Enumerable.Repeat(shots, settings), totals);
        Assert.Empty(Warnings);
    }

    private static CountOptions Mapped()
    {
        var map = new OutcomeMap();
        map.Add("Psi+", ["1H+1V", "2H+2V"]);
        map.Add("11", ["1H+2V"]);
        return new() { OutcomeMap = map };
    }

    private IReadOnlyList<CountRow> Table(string text, CountOptions? options = null) =>
        Rows([Folder.Write("a.csv", text)], options);
}

using System.Globalization;
using System.Text;
using QFidelity.Tests.Formats.Counts;

namespace QFidelity.Tests.Formats.Tables;

public class CountTableTests : CountReaderTest
{
    private const string Header = "Preparation,Outcome,Shots\n";
    private const string Expected = "X+Z- 01=1234 10=7; Z+Y+ 00=5";

    [Theory]
    [InlineData(Header + "X+Z-,01,1234\nX+Z-,10,7\nZ+Y+,00,5")]
    [InlineData(Header + "X+Z-,01,1000\nZ+Y+,00,5\nx+ z-,10,7\nDV,01,234\nZ+Y+,11,0\n")]
    [InlineData(
        "#TYPE "
            + "QFidelity.CountRow\r\n\"Preparation\",\"Outcome\",\"Shots\"\r\n\"X+Z-\",\"01\",\"1234\"\r\n\"X+Z-\",\"10\",\"7\"\r\n\"Z+Y+\",\"00\",\"5\"\r\n"
    )]
    [InlineData(
        "sep=;\nLauf 3, "
            + "März;;\n;;\nPräparation;Ergebnis;Anzahl\nX+Z-;1;1.234\n;;\nX+Z-;10;7\nZ+Y+;0;5,0\nSumme;;1.246\n"
    )]
    [InlineData("COUNT,Input state,BitString,\r\"1,234\",+1,=\"01\",\r7,+1,1 0,\r\r5.0,0r,'00,\r")]
    [InlineData(
        "prep\toutcome\tcounts\nX+Z-\t01\t1,234\n# retuned, then carried "
            + "on\nX+Z-\t10\t7\nprep\toutcome\tcounts\nZ+Y+\t00\t5\n"
    )]
    [InlineData(
        " Preparation , Outcome , Count , Shots , Note\nX+Z-, \"01\" , 1234 , 1241 "
            + ",\"two\nlines\"\nX+Z-,10,7,1241,5\" lens\nZ+Y+,00,5,5\n"
    )]
    [InlineData("Id,Preparation,Shots,00,01,10,11\n1,X+Z-,1241,0,1234,7,\n2,Z+Y+,5,5,0,0,0\n")]
    [InlineData("State;0;1;10;11;Total\nD V;0;1 234;7;0;1241\nH R;5;;;;5\n")]
    [InlineData(",n_10,n_01,n_00\nX+Z-,7,1234,0\nZ+Y+,0,0,5\n")]
    public void A_table_reads_alike_however_it_was_saved(string text)
    {
        Assert.Equal(Expected, Read(text));
        Assert.Empty(Warnings);
    }

    [Fact]
    public void Neither_the_encoding_nor_the_culture_matters()
    {
        const string text = "Präparation;Outcome;Shots\r\nX+Z-;01;1.234\r\nX+Z-;10;7\r\nZ+Y+;00;5\r\n";
        CultureInfo.CurrentCulture = new CultureInfo("de-DE");
        foreach (var encoding in new[] { Encoding.Unicode, Encoding.Latin1, Encoding.UTF8 })
            Assert.Equal(
                Expected,
                ReadFiles([Folder.Write("a.csv", [.. encoding.GetPreamble(), .. encoding.GetBytes(text)])])
            );
    }

    [Fact]
    public void A_table_without_preparations_is_one_circuit() =>
        Assert.Equal("Y- 0=4 1=2", Read("Outcome,Count\n0,4\n1,2\n", Prepared("l")));

    [Fact]
    public void Grouping_may_start_at_five_digits() =>
        Assert.Equal("X+ 0=13000 1=1200; X- 1=5", Read("Preparation;0;1\nX+;13.000;1200\nX-;0;5\n"));

    [Theory]
    [InlineData("1 10 110", null, BitOrder.Qubit0First, "001=1 010=1 110=1")]
    [InlineData("1 10 110", null, BitOrder.Qubit0Last, "010=1 011=1 100=1")]
    [InlineData("0 1", null, BitOrder.Qubit0First, "0=1 1=1")]
    [InlineData("0 1", 3, BitOrder.Qubit0First, "000=1 001=1")]
    [InlineData("0 11", 2, BitOrder.Qubit0First, "00=1 11=1")]
    [InlineData("00010 00110", 3, BitOrder.Qubit0First, "00010=1 00110=1")]
    public void Lost_zeros_return_where_one_width_fits(string outcomes, int? bits, BitOrder order, string expected) =>
        Assert.Equal($"Z+Z+Z+ {expected}", Read(OneShotEach(outcomes), new() { OutcomeBits = bits, BitOrder = order }));

    [Theory]
    [InlineData("0 11", null, "-Plan")]
    [InlineData("0 1100", null, "more than one width")]
    [InlineData("0 110", 2, "more than one width")]
    [InlineData("01 110", null, "every bit")]
    [InlineData("0 1100000000000000", 16, "15 digits")]
    public void Lost_zeros_are_never_guessed(string outcomes, int? bits, string advice) =>
        Refusal.Of(
            ErrorId.InvalidFile,
            () => Read(OneShotEach(outcomes), new() { OutcomeBits = bits }),
            "line 2",
            advice
        );

    [Theory]
    [InlineData("", ErrorId.InvalidFile, "no header")]
    [InlineData("X+,0,5\n", ErrorId.InvalidFile, "no header")]
    [InlineData("Preparation,Outcome,Probability\nX+,0,1\n", ErrorId.InvalidCounts, "-Shots")]
    [InlineData("Preparation,Outcome\nX+,0\n", ErrorId.InvalidFile, "name of a count")]
    [InlineData("Preparation,00,01,,11\nX+X+,1,1,7,1", ErrorId.InvalidFile, "'7' has no column name")]
    [InlineData(Header, ErrorId.IncompleteCounts, "no counts")]
    [InlineData(Header + "X+,0,5\nX+,1,-1\n", ErrorId.InvalidCounts, "line 3")]
    [InlineData(Header + "X+,0,5\nX+,1,1.234\n", ErrorId.InvalidCounts, "raw counts")]
    [InlineData(Header + "X+,0,\n", ErrorId.InvalidCounts, "not a number")]
    [InlineData(Header + "X+,0,1,234\n", ErrorId.InvalidFile, "'234'")]
    [InlineData(Header + "X+,2,5\n", ErrorId.InvalidFile, "bit string")]
    [InlineData(Header + "X+,1.01E+11,5\n", ErrorId.InvalidFile, "as text")]
    [InlineData(Header + "X+,0,5\n,0,5\n", ErrorId.InvalidFile, "line 3")]
    [InlineData(Header + "0r,00,5\n#NAME?,00,5\n", ErrorId.InvalidFile, "#NAME?")]
    [InlineData(Header + "11,00,5\n1,00,5\n", ErrorId.QubitMismatch, "spreadsheet")]
    [InlineData("Preparation,Outcome,Shots,Note\nX+,0,5,\"odd\nX+,1,5,\n", ErrorId.InvalidFile, "line 2: a quote")]
    [InlineData("Preparation;Outcome;Shots\nX+;0;5.000\nX+;1;7.000\n", ErrorId.InvalidCounts, "thousands")]
    [InlineData("Preparation;Outcome;Shots\nX+;0;1.234\nX+;1;2345\nX-;1;5\n", ErrorId.InvalidCounts, "line 2")]
    [InlineData("Preparation;Outcome;Shots\nX+;0;1.234\nX+;1;2.0\nX-;1;5\n", ErrorId.InvalidCounts, "line 2")]
    [InlineData("Preparation;Outcome;Shots\nX+;0;1,234\nX+;1;5\n", ErrorId.InvalidCounts, "thousands")]
    [InlineData("Preparation,Outcome,Shots,N\nX+,0,5,1\n", ErrorId.InvalidFile, "'Shots' and 'N'")]
    [InlineData("Preparation,0,1,2,3\nX+X+,1,1,1,1\n", ErrorId.InvalidFile, "'2'")]
    [InlineData("Preparation,0,1,0,1\nX+,1,1,1,1\n", ErrorId.InvalidFile, "same outcome")]
    [InlineData("Preparation,00,01,10,11\nX+X+,1,1", ErrorId.InvalidFile, "complete")]
    public void What_could_be_misread_is_refused(string text, ErrorId id, string fragment) =>
        Refusal.Of(id, () => Read(text), "counts.txt", fragment);

    [Fact]
    public void An_unknown_column_is_named()
    {
        Assert.Equal("X+ 0=8", Read("Device,Preparation,Outcome,Shots\na,X+,0,5\nb,X+,0,3\n"));
        Warned("'Device'");
    }

    [Fact]
    public void An_endless_row_is_refused() =>
        Refusal.Of(ErrorId.LimitExceeded, () => Read(Header + new string(',', 2 * Limits.LineLength)), "one row");

    [Fact]
    public void Reading_can_be_stopped() =>
        Assert.Throws<OperationCanceledException>(() =>
            CountFiles.Read(
                [Folder.Write("a.csv", Header + "X+,0,1")],
                new(),
                Warnings.Add,
                new CancellationToken(canceled: true)
            )
        );

    [SkippableFact]
    public void Hardware_counts_hold_ten_thousand_shots_for_each_of_64_inputs()
    {
        var rows = Rows([Repository.Shared("data/hardware/cczs-0-xxx.csv")]);
        Assert.Equal(new CountRow("Z+Z+Z+", "001", 1148), rows[1]);
        Assert.Equal(
            Enumerable.Repeat(10_000L, 64),
            rows.GroupBy(row => row.Preparation, (_, group) => group.Sum(row => row.Shots))
        );
    }

    private static string OneShotEach(string outcomes) =>
        Header + string.Concat(outcomes.Split(' ').Select(outcome => $"Z+Z+Z+,{outcome},1\n"));
}

using QFidelity.Tests.Formats.Counts;

namespace QFidelity.Tests.Formats.Tables;

public class TableSpellingTests : CountReaderTest
{
    private const string Expected = "X+Z- 01=120 10=80; Z+Y+ 00=50";
    private const string Rows3 = "X+Z-,01,120\nX+Z-,10,80\nZ+Y+,00,50\n";

    [Theory]
    [InlineData(Rows3)]
    [InlineData("Initial state,Measured outcome,# of shots\n" + Rows3 + "Total,,250\n")]
    [InlineData("Probe,Result (bits),Total counts\n" + Rows3 + ",,250\n")]
    [InlineData("Prep,Outcome,N\nX+Z-,01,120\n,10,80\nX+Z- Total,,200\nZ+Y+,00,50\nZ+Y+,All,50\nGrand Total,,250\n")]
    [InlineData("Basis,Signs,Outcome,Shots\nXZ,+-,01,120\n,,10,80\nZY,++,00,50\n")]
    [InlineData("Basis,State,Outcome,Shots\nXZ,01,01,120\nXZ,01,10,80\nZY,00,00,50\n")]
    [InlineData("Sign 1,Axis 1,Sign 0,Axis 0,Outcome,Shots\n-1,Z,+1,X,01,120\n-1,Z,+1,X,10,80\n+1,Y,+1,Z,00,50\n")]
    [InlineData("Photon B,Photon A,c1,c0,Counts\nV,D,1,0,120\nV,D,0,1,80\nR,H,0,0,50\n")]
    [InlineData("Alice,Bob,Outcome0,Outcome1,Shots\nD,V,0,1,120\nD,V,1,0,80\nH,R,0,0,50\n")]
    [InlineData(
        "Input,Counts for 00,N(01),10 counts,P(00),P(01),P(10),All\nDV,0,120,80,0,.6,.4,200\nHR,50,0,0,1,0,0,50\n"
    )]
    [InlineData(",Shots,Shots,Shots\nOutcome,00,01,10\nPreparation,,,\nX+Z-,,120,80\nZ+Y+,50,,\n")]
    [InlineData("Input,Outcome,,,Total\n,00,01,10,\nDV,0,120,80,200\nHR,50,0,0,50\n")]
    [InlineData("Outcome,DV,HR,Total\n00,0,50,50\n01,120,0,120\n10,80,0,80\nTotal,200,50,250\n")]
    [InlineData(
        "Input state   Outcome   Counts\nX+ Z-         01           120\nX+ Z-         10            80\nZ+ Y+     "
            + "    00            50\n"
    )]
    [InlineData(
        "\nPreparation Outcome Note Shots\n----------- ------- ---- -----\nX+Z-        01      ok     120\nX+Z-    "
            + "    10              80\nZ+Y+        00              50\n"
    )]
    [InlineData("  Preparation Outcome Shots\n0 X+Z- 01 120\n1 X+Z- 10 80\n2 Z+Y+ 00 50\n")]
    [InlineData("# Preparation Outcome Shots\nX+Z- 01 120\nX+Z- 10 80\nZ+Y+ 00 50\n")]
    [InlineData("| Input | 00 | 01 | 10 |\n|:--|--:|--:|--:|\n| DV | 0 | 120 | 80 |\n| HR | 50 | 0 | 0 |\n")]
    [InlineData("Preparation,Outcome,Shots\nX+Z-,01,120\nX+Z-,10,80\n\nAfter lunch\nCounts,Input,Outcome\n50,HR,00\n")]
    [InlineData("Preparation,Outcome,Probability,Shots\nX+Z-,01,0.6,200\nX+Z-,10,0.4,200\nZ+Y+,00,1,50\n")]
    [InlineData("Preparation,Outcome,Probability,Shots\nX+Z-,01,0.6,120\nX+Z-,10,0.4,80\nZ+Y+,00,1,50\n")]
    [InlineData("Preparation;00 (%);01 (%);10 (%);Shots\nX+Z-;0;60,0;40,0;200\nZ+Y+;100;0;0;50\n")]
    [InlineData("Preparation,00,01,10,N\nX+Z-,0,0.6,0.4,200\nZ+Y+,1,0,0,50\n")]
    [InlineData("Preparation,Outcome,Rate (Hz),Time (ms)\nX+Z-,01,15,8000\nX+Z-,10,10,8000\nZ+Y+,00,12.5,4000\n")]
    [InlineData(
        """[{"prep": "DV", "outcome": "01", "n": 120}, {"outcome": 10, "n": 80, "prep": "DV"}, {"prep": "HR", "outcome": "00", "n": 50}]"""
    )]
    [InlineData(
        """{"Input": {"0": "DV", "1": "HR"}, "00": {"0": 0, "1": 50}, "01": {"1": 0, "0": 120}, "10": {"0": 80}}"""
    )]
    [InlineData("{\"Input\": \"DV\", \"01\": 120, \"10\": 80}\n{\"Input\": \"HR\", \"00\": 50}\n")]
    [InlineData("Input,Outcome,Counts,Time\n-,bits,(counts),ms\nDV,1.0,１２０,8\nDV,10.0,80,8\nHR,0.0,50,8\n```\n")]
    public void Each_layout_gives_the_same_counts(string text)
    {
        Assert.Equal(Expected, string.Join("; ", Read(text).Split("; ").Select(WithoutZeros)));
        Assert.Empty(Warnings);
    }

    [Fact]
    public void A_dictionary_in_a_cell_is_read_in_the_order_given()
    {
        const string Text = "Preparation,Counts\nDV,\"{'01': 120, '10': np.int64(80)}\"\nHR,Counter({'00': 50})\n";
        Assert.Equal("X+Z- 01=80 10=120; Z+Y+ 00=50", Read(Text, new() { BitOrder = BitOrder.Qubit0Last }));
        Assert.Empty(Warnings);
        Assert.Equal(Expected, Read(Text));
        Warned("-BitOrder");
    }

    [Theory]
    [InlineData("Shot", 1, null)]
    [InlineData("Time (s)", 3, null)]
    [InlineData("N", 1, "numbers the rows")]
    [InlineData("Events", 7, "numbers the rows")]
    public void A_log_has_one_shot_on_each_row(string name, int step, string? warning)
    {
        var rows = Enumerable
            .Range(1, 30)
            .Select(shot => $"{shot * step},{(shot % 2 == 0 ? "V" : "H")},{(shot % 3 == 0 ? 1 : 0)}\n");
        Assert.Equal("Z+ 0=10 1=5; Z- 0=10 1=5", Read($"{name},Preparation,Outcome\n{string.Concat(rows)}"));
        Assert.Equal(
            warning is null ? 0 : 1,
            Warnings.Count(text => text.Contains(warning ?? "", StringComparison.Ordinal))
        );
    }

    [Theory]
    [InlineData("Input,0,1,Total\nH,70,5,100\n", "add up to 75, but the column 'Total' says 100")]
    [InlineData("Input,Outcome,Count,Shots\nH,0,70,100\nH,1,5,100\n", "add up to 75, but the column 'Shots' says 100")]
    [InlineData("Input,0,1\nH,70,5\nTotal,90,5\n", "this total is 95")]
    [InlineData("Input,0,1\nH,70,5\nV,,\n", "taken as not run")]
    [InlineData("Input,0,1\nH,70,5\n\nPump power,40\n", "'Pump power 40' is taken for a note")]
    [InlineData("Input,Outcome,Counts (gated)\nH,0,70\nH,1,5\n", "'gated'")]
    [InlineData("# background-subtracted\nInput,0,1\nH,70,5\n", "raw counts")]
    [InlineData("Bit order: little-endian\nInput,0,1\nH,70,5\n", "-BitOrder")]
    [InlineData("Probe,Zero,One\nZ-,3,60\nInput,0,1\nH,70,5\n", "above the header")]
    [InlineData("Input,Basis,0,1\nH,X,70,5\n", "'Basis'")]
    public void What_is_not_used_is_named(string text, string fragment)
    {
        Assert.Equal("Z+ 0=70 1=5", Read(text));
        Warned(fragment);
    }

    [Theory]
    [InlineData("Input,Outcome,Frequency\nH,0,96\nH,1,4\nV,0,7\nV,1,93\n", true)]
    [InlineData("Input,0,1\nH,96,5\nV,7,93\nD,50,49\nA,48,52\n", true)]
    [InlineData("Input,0,1\nH,96,4\nV,7,93\nD,50,50\nA,48,52\n", false)]
    public void Sums_of_a_hundred_may_be_percentages(string text, bool warns)
    {
        Read(text);
        Assert.Equal(warns, Warnings.Exists(warning => warning.Contains("percentages", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("Input,Outcome,Frequency (%)\nH,0,96\nH,1,4\n", ErrorId.InvalidCounts, "percentages")]
    [InlineData("Input,0,1\nH,96%,4%\n", ErrorId.InvalidCounts, "percentages")]
    [InlineData(",Percent,\nInput,0,1\nH,96,4\n", ErrorId.InvalidCounts, "percentages")]
    [InlineData("Input,Outcome,Counts/s\nH,0,96\nH,1,4\n", ErrorId.InvalidCounts, "rates")]
    [InlineData("Input,Outcome,Counts (x1000)\nH,0,96\nH,1,4\n", ErrorId.InvalidCounts, "scaled")]
    [InlineData("Input,Outcome,Net counts\nH,0,96\nH,1,4\n", ErrorId.InvalidCounts, "corrected")]
    [InlineData("Input\t0\t1\nH\t49.125\t0\nV\t0\t48.250\n", ErrorId.InvalidCounts, "decimal mark")]
    [InlineData("Input\t0\t1\nH\t49.333\t2\nV\t1\t48.667\n", ErrorId.InvalidCounts, "decimal mark")]
    [InlineData("Input,Outcome,Share,Shots\nH,0,0.9,200\nH,1,0.1,200\n", ErrorId.InvalidFile, "their total")]
    [InlineData("Input,Outcome,Zahl\nH,0,90\nH,1,8\nH,0,70\nH,1,3\n", ErrorId.InvalidFile, "If 'Zahl' holds")]
    [InlineData("Input,Outcome (q1 q0),Shots\nHH,01,5\n", ErrorId.AmbiguousBitOrder, "-BitOrder")]
    [InlineData("Input,Outcome,Shots\nH,0,5\nH,1,5\n,0,5\n", ErrorId.InvalidFile, "line 4")]
    [InlineData("Input,Outcome,Shots\nHH,00,5\nHH,10,5\n,01,5\nHV,11,5\n", ErrorId.InvalidFile, "line 4")]
    [InlineData("Input,Outcome,Shots\nHH,00,5\nHV;11;5\n", ErrorId.InvalidFile, "delimiters")]
    [InlineData("Input,0,1\nH,5,1\nDark counts,3,4\n", ErrorId.InvalidFile, "'Dark counts'")]
    [InlineData("Input,0,1\nH,5,1\nQ,3,\nV,1,5\n", ErrorId.InvalidFile, "line 3")]
    [InlineData("Basis,Sign,0,1\nZ,1,5,1\nZ,-1,1,5\n", ErrorId.InvalidFile, "+ and -")]
    [InlineData("H,0,5\nV,1,7\n", ErrorId.InvalidFile, "no header")]
    [InlineData("Input,0,1\n,Hz,Hz\nH,96,4\n", ErrorId.InvalidCounts, "rates")]
    [InlineData("Date,Input,Outcome\nMon,H,0\nMon,H,1\nTue,H,0\nTue,H,1\n", ErrorId.InvalidFile, "name of a count")]
    [InlineData("Input,Outcome,N\nHH.,Psi+,0\nHH,Psi-,3\nHV,Psi-,3\n", ErrorId.InvalidFile, "'HH.'")]
    public void What_could_change_the_meaning_is_refused(string text, ErrorId id, string fragment) =>
        Refusal.Of(id, () => Read(text), fragment);

    [Theory]
    [InlineData(
        "Date,Input,Outcome,N\n1 May,H,0,990\n2 May,H,0,{0}\n1 May,H,1,10\n2 May,H,1,{1}\n",
        "'Date' is '2 May'"
    )]
    [InlineData("Input,0,1\nH,990,10\nInput,0,1\nH,{0},{1}\n", "line 3: this table")]
    [InlineData("Input,0,1\nH,990,10\nH,{0},{1}\n", "preparations recur")]
    [InlineData("Input,Outcome,N\nH,0,990\nH,1,10\nH,0,{0}\nH,1,{1}\n", "preparations recur")]
    public void Experiments_that_disagree_are_not_pooled_in_silence(string format, string fragment)
    {
        Assert.Equal("Z+ 0=1975 1=25", Read(string.Format(null, format, 985, 15)));
        Assert.Empty(Warnings);
        Assert.Equal("Z+ 0=1840 1=160", Read(string.Format(null, format, 850, 150)));
        Warned(fragment);
    }

    [Fact]
    public void A_total_on_each_row_of_a_log_is_no_count()
    {
        var rows = Enumerable.Range(1, 30).Select(shot => $"H,{(shot % 3 == 0 ? 1 : 0)},30\n");
        Assert.Equal("Z+ 0=20 1=10", Read($"Preparation,Outcome,Shots\n{string.Concat(rows)}"));
        Assert.Empty(Warnings);
    }

    [Fact]
    public void A_running_total_is_named()
    {
        var rows = Enumerable.Range(0, 32).Select(outcome => $"HHHHH,{outcome:B5},{7 * outcome + outcome % 3}\n");
        Read($"Preparation,Outcome,Counts\n{string.Concat(rows)}");
        Warned("running total");
    }

    [Fact]
    public void A_table_pasted_twice_is_named()
    {
        const string Table = "Input,0,1\nH,990,10\nV,21,979\nD,512,488\nA,493,507\n";
        Read(Table + Table);
        Warned("not a copy");
    }

    private static string WithoutZeros(string setting) =>
        string.Join(' ', setting.Split(' ').Where(count => !count.EndsWith("=0", StringComparison.Ordinal)));
}

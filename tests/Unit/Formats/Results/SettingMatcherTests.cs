using QFidelity.Tests.Formats.Counts;

namespace QFidelity.Tests.Formats.Results;

/// <summary>A plan of three settings on one qubit, whose results differ in their shots of 0: 1, 2 and 3.</summary>
public class SettingMatcherTests : CountReaderTest
{
    private const string InOrder = "Z+ 0=1; X+ 0=2; Y- 0=3";

    private static readonly CountOptions Plan = new()
    {
        Settings = [new("Z+", 1), new("X+", 2), new("Y-", 3)],
        OutcomeBits = 1,
        MeasuredQubits = [0],
        PlanName = "qfplan-0123abcd",
        Angles = new TemplateAngles([0], []),
    };

    [Theory]
    [InlineData("""{"results": [{"header": {"name": "setting-00#"}, "data": {"counts": {"0x0": #}}}]}""")]
    [InlineData(
        """{"results": [{"header": {"metadata": {"File": "circuits/setting-00#.qasm"}}, "data": {"counts": {"0x0": #}}}]}"""
    )]
    [InlineData("""{"qfplan-0123abcd-setting-00#": {"0": #}}""")]
    [InlineData("""{"data": {"qfplan_0123abcd_setting_00#": {"samples": [SHOTS], "num_bits": 1}}}""")]
    [InlineData(
        """{"bits": [["qfplan_0123abcd_setting_00#", [0]]], "counts": [{"outcome": {"width": 1, "array": [[0]]}, "count": #}]}"""
    )]
    [InlineData("""{"Id": "#", "counts": {"0": #}}""")]
    [InlineData("""{"setting": @, "counts": {"0": #}}""")]
    [InlineData("""{"name": "setting-00@", "counts": {"0": #}}""")]
    [InlineData("""{"name": "setting_#", "shots": #, "histogram": {"0": 1}}""")]
    [InlineData("""{"Preparation": "PREPARATION", "counts": {"0": #}}""")]
    [InlineData("""{"quasi_dists": [{"0": 1}], "metadata": [{"shots": #, "circuit_metadata": {"Id": #}}]}""")]
    [InlineData("""{"inputsIndex": @, "measuredQubits": [0], "measurementProbabilities": {"0": 1}}""")]
    [InlineData(
        """{"measuredQubits": [0], "measurementProbabilities": {"0": 1}, "additionalMetadata": {"action": {"source": "OPENQASM 3.0;\n// qfplan-0123abcd-setting-00#\n"}}}"""
    )]
    [InlineData(
        """{"measuredQubits": [0], "measurementProbabilities": {"0": 1}, "additionalMetadata": {"action": {"inputs": {"a0": FIRST, "b0": SECOND}}}}"""
    )]
    [InlineData(
        """{"cirq_type": "ResultDict", "params": {"param_dict": [["a0", FIRST], [{"name": "b0"}, SECOND]]}, "records": {"c_0": {"packed_digits": "00", "binary": true, "shape": [#, 1, 1]}}}"""
    )]
    public void Results_that_say_what_they_are_may_come_in_any_order(string pattern)
    {
        string[] results = [Fill(pattern, 3), Fill(pattern, 1), Fill(pattern, 2)];
        Assert.Equal(InOrder, Read($"[{string.Join(",", results)}]", Plan));

        string[] files = [.. results.Select((result, index) => Folder.Write($"job{index}.json", result))];
        Assert.Equal(InOrder, ReadFiles(files, Plan));
        Assert.Empty(Warnings);
    }

    [Fact]
    public void A_label_on_a_sweep_names_its_first_row()
    {
        const string Sweep =
            """{"data": {"c": {"samples": [["0x0", "0x0"], ["0x0", "0x0", "0x0"]], "num_bits": 1}}, "metadata": {"circuit_metadata": {"Id": 2, "Preparation": "X+"}}}""";
        Assert.Equal(InOrder, Read($$"""[{{Sweep}}, {"Id": 1, "counts": {"0": 1} }]""", Plan));
    }

    [Fact]
    public void A_dictionary_may_go_by_Id() =>
        Assert.Equal(InOrder, Read("""{"3": {"0": 3}, "1": ["0"], "2": {"0": 2}}""", Plan));

    [Fact]
    public void A_file_may_be_named_after_its_circuit()
    {
        string[] files =
        [
            Folder.Write("a-setting-003.json", """{"0": 3}"""),
            Folder.Write("b-setting-001.json", """{"0": 1}"""),
        ];
        Refusal.Of(ErrorId.IncompleteCounts, () => Rows(files, Plan), "no result for setting 2 of 3");
        Assert.Equal(InOrder, ReadFiles([.. files, Folder.Write("c-setting-002.json", """{"0": 2}""")], Plan));
    }

    [Theory]
    [InlineData("circuit-47", "circuit-12", "circuit-30")]
    [InlineData("setting_7", "setting_8", "setting_9")]
    [InlineData("setting_1", "setting_1", "setting_2")]
    public void Numbers_that_count_something_else_are_passed_over(params string[] names)
    {
        var results = names.Select((name, index) => $$"""{"name": "{{name}}", "counts": {"0": {{index + 1}} } }""");
        Assert.Equal(InOrder, Read(string.Join("\n", results), Plan));
    }

    [Fact]
    public void Results_that_name_their_preparations_need_no_settings() =>
        Assert.Equal(
            "X- 0=1; Y+ 1=2",
            Read("""[{"name": "X-", "counts": {"0": 1}}, {"prep": "r", "counts": {"1": 2}}]""")
        );

    [Theory]
    [InlineData("""{"qfplan-ffffffff": [{"0": 1}, {"0": 2}, {"0": 3}]}""", "another plan")]
    [InlineData("""{"setting-001": {"0": 1}, "setting-004": {"0": 2}}""", "the plan has 3 settings")]
    [InlineData("""[{"setting-001": {"0": 1}}, {"setting-001": {"0": 1}}]""", "second result for setting 1")]
    [InlineData("""[{"setting-002": {"0": 1}}, {"0": 2}, {"0": 3}]""", "named after setting 2")]
    [InlineData("""[{"Id": 1, "Preparation": "X+", "counts": {"0": 1}}]""", "labelled 'X+'")]
    [InlineData("""[{"Preparation": "X-", "counts": {"0": 1}}]""", "no setting prepares that")]
    [InlineData("""{"setting-001": {"name": "setting-002", "counts": {"0": 1}}}""", "and also with")]
    [InlineData(
        """{"setting-001": {"0": 2}, "setting-002": {"0": 1}, "setting-003": {"0": 3}}""",
        "shots in another order"
    )]
    [InlineData("""[{"0": 2}, {"0": 1}, {"0": 3}]""", "shots in another order")]
    public void Results_that_contradict_the_plan_are_refused(string text, string fragment) =>
        Refusal.Of(ErrorId.InvalidCounts, () => Read(text, Plan), "counts.txt", fragment);

    [Theory]
    [InlineData(2, 2, 2, false)]
    [InlineData(2, 4, 6, false)]
    [InlineData(1, 1, 2, false)]
    [InlineData(5, 2, 1, true)]
    public void Shots_unlike_the_plans_are_doubted(int first, int second, int third, bool warns)
    {
        Read($$"""[{"0": {{first}} }, {"0": {{second}} }, {"0": {{third}} }]""", Plan);
        Assert.Equal(warns, Warnings.Any(warning => warning.Contains("running order", StringComparison.Ordinal)));
    }

    [Fact]
    public void Names_out_of_order_are_not_passed_over_without_a_plan()
    {
        Read("""{"setting-002": {"0": 2}, "setting-001": {"0": 1}}""", Prepared("0", "+"));
        Warned("not in the order of their names");
    }

    [Fact]
    public void Each_Braket_program_numbers_its_own_executables()
    {
        static string Run(int row, int shots) =>
            $$"""{"inputsIndex": {{row}}, "measuredQubits": [0], "measurements": [{{string.Join(",", Enumerable.Repeat("[0]", shots))}}]}""";
        static string Set(params string[] programs) =>
            $$"""{"programResults": [{{string.Join(",", programs.Select(runs => $$"""{"executableResults": [{{runs}}]}"""))}}]}""";

        Assert.Equal(InOrder, Read(Set(Run(0, 1), $"{Run(1, 3)},{Run(0, 2)}"), Plan));
        Assert.Equal(InOrder, Read($"[{Run(1, 2)},{Run(0, 1)},{Run(0, 3)}]", Plan));
        Refusal.Of(
            ErrorId.IncompleteCounts,
            () => Read($"[{Run(0, 1)},{Run(2, 2)},{Run(3, 3)}]", Plan),
            "inputsIndex 1"
        );
        Refusal.Of(ErrorId.IncompleteCounts, () => Read(Set($"{Run(0, 1)},{Run(2, 3)}"), Plan), "inputsIndex 1");
        Refusal.Of(ErrorId.IncompleteCounts, () => Read(Set("\"executables/0.json\""), Plan), "own files");
        Refusal.Of(
            ErrorId.IncompleteCounts,
            () => Read(Set("""{"inputsIndex": 0, "failureMetadata": {"failureReason": "offline"}}"""), Plan),
            "'offline'"
        );
    }

    /// <summary>The result of a setting: # is its Id and its shots, and @ counts from 0.</summary>
    private static string Fill(string pattern, int id)
    {
        string[] first = ["3.14159274", "1.5707964", "1.5707964"];
        string[] second = ["0", "6.283185307", "-1.5707964"];
        return pattern
            .Replace("#", $"{id}")
            .Replace("@", $"{id - 1}")
            .Replace("PREPARATION", Plan.Settings![id - 1].Preparation)
            .Replace("SHOTS", string.Join(",", Enumerable.Repeat("\"0x0\"", id)))
            .Replace("FIRST", first[id - 1])
            .Replace("SECOND", second[id - 1]);
    }
}

using System.Text;
using QFidelity.Tests.Formats.Counts;

namespace QFidelity.Tests.Formats.Results;

/// <summary>
/// The many ways to save the same two circuits: qubit 0 alone reads 1 twice, then qubit 1 alone once.
/// </summary>
public class SavedCountsTests : CountReaderTest
{
    private const string Expected = "Z+Z+ 10=2; X+X+ 01=1";

    private static readonly CountOptions Qiskit = Prepared("00", "++") with { BitOrder = BitOrder.Qubit0Last };

    [Theory]
    [InlineData("""[{"1": 2}, {"2": 1}]""")]
    [InlineData("[{1: 2}, {2: 1}]")]
    [InlineData("[{np.int64(1): np.int64(2)}, {np.int64(2): 1}]")]
    [InlineData("{\"01\": 2}\r\n\r\n{\"10\": 1}\r\n// done")]
    [InlineData("{'01': 2}\n{'10': 1}\n")]
    [InlineData("Counter({'01': 2})\nCounter({'10': 1})")]
    [InlineData("[Counter({(0, 1): 2}), Counter({(np.uint8(1), np.uint8(0)): 1})]")]
    [InlineData("""[["01", "01"], ["10"]]""")]
    [InlineData("""[["0x1", "0x1"], ["0x2"]]""")]
    [InlineData("['01', '01']\n['10']")]
    [InlineData("""[{"counts": {"01": 2}, "time": NaN}, {"counts": {"10": 1}, "time": -Infinity}]""")]
    [InlineData("[[[0, 1], [0, 1]], [[1, 0]]]")]
    [InlineData("""[{"counts": {"0x1": 2}, "memory": ["0x1", "0x1"]}, {"memory": ["0x2"]}]""")]
    [InlineData("[{'counts': {'01': 2}, 'note': \"Ann's\", 'job': None}, {'counts': {'10': 1}, 'shots': 1}]")]
    [InlineData("""{"quasi_dists": [{"1": 1.0}, {"2": 1.0}], "metadata": [{"shots": 2}, {"shots": 1}]}""")]
    [InlineData("""{"results": [{"data": {"c": {"samples": [["0x1", "0x1"], ["0x2"]], "num_bits": 2}}}]}""")]
    [InlineData(
        """{"results": [{"data": {"c1": {"samples": [["0x0", "0x0"], ["0x1"]], "num_bits": 1}, "c0": {"samples": [["0x1", "0x1"], ["0x0"]], "num_bits": 1}}}]}"""
    )]
    public void Each_way_that_Qiskit_users_save_counts_is_read(string text)
    {
        Assert.Equal(Expected, Read(text, Qiskit));
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("""[{"1": 2}, {"shots": 1, "histogram": {"2": 1}}]""")]
    [InlineData("""[["1", "1"], [2]]""")]
    [InlineData(
        """{"00000000-0000-7000-8000-000000000002": {"1": 2}, "00000000-0000-7000-8000-000000000001": ["2"]}"""
    )]
    [InlineData(
        """[{"histogram": {"registers": {"output_all": {"01": 2}}}}, {"shots": [{"registers": {"output_all": [0, 1]}}]}]"""
    )]
    [InlineData(
        """[{"shots": 2, "probabilities": {"registers": {"c": {"01": 1}}}}, {"shots": [{"registers": {"output_all": [1, 1], "c": [0, 1]}}]}]"""
    )]
    public void Each_of_IonQs_forms_is_read(string text)
    {
        Assert.Equal(Expected, Read(text, Qiskit with { Format = CountFormat.IonQ }));
        Assert.Empty(Warnings);
    }

    [Fact]
    public void Decimal_keys_in_one_file_show_that_those_of_another_are_decimal()
    {
        string[] files = [Folder.Write("1.json", """{"10": 1, "11": 2}"""), Folder.Write("2.json", """{"8": 4}""")];
        CountOptions options = Prepared("0000", "1111") with { BitOrder = BitOrder.Qubit0First };
        Assert.Equal("Z+Z+Z+Z+ 1010=1 1011=2; Z-Z-Z-Z- 1000=4", ReadFiles(files, options));
    }

    [Theory]
    [InlineData("""[{"3": 2}, {"2": 1}]""", ErrorId.AmbiguousBitOrder, "get_int_counts")]
    [InlineData("""[["01"], ["10"]]""", ErrorId.AmbiguousBitOrder, "-BitOrder")]
    [InlineData("""{"histogram": {"registers": {"output_all": {"01": 2}}}}""", ErrorId.AmbiguousBitOrder, "IonQ")]
    [InlineData(
        """{"histogram": {"registers": {"a": {"0": 2}, "b": {"1": 2}}}}""",
        ErrorId.IncompleteCounts,
        "same shot"
    )]
    [InlineData("{\"0\": 1}\n{\"0\": 1}\n{\"0\": ", ErrorId.InvalidFile, "line 3")]
    [InlineData("[[5, 0, 0, 3], [0, 4, 4, 0]]", ErrorId.InvalidFile, "a shot such as")]
    [InlineData(
        """{"results": [{"meas_level": 1, "data": {"memory": [[0.5, 0.1]]}}]}""",
        ErrorId.InvalidFile,
        "meas_level 2"
    )]
    [InlineData(
        """{"quasi_dists": [{"1": 1.0}], "metadata": [{"readout_mitigation_overhead": 1.2}]}""",
        ErrorId.InvalidCounts,
        "mitigated"
    )]
    [InlineData("""{"bits": [["c", [0]]], "counts": [], "ppcirc": {}}""", ErrorId.InvalidFile, "post-processing")]
    [InlineData(
        """{"data": {"a": {"samples": ["0x0"], "num_bits": 1}, "b": {"samples": ["0x0", "0x1"], "num_bits": 1}}}""",
        ErrorId.InvalidFile,
        "equal numbers of shots"
    )]
    public void What_cannot_be_known_is_refused(string text, ErrorId id, string fragment) =>
        Refusal.Of(id, () => Read(text, Prepared("00", "++")), "counts.txt", fragment);

    [Fact]
    public void Bit_strings_beside_decimal_keys_are_refused() =>
        Refusal.Of(ErrorId.InvalidFile, () => Read("""[{"01": 2}, {"2": 1}]""", Qiskit), "'01'");

    [Theory]
    [InlineData("""[{"counts": {"01": 2}, "inverted": true}, {"10": 1}]""", "'inverted' is not read")]
    [InlineData("""[{"counts": {"01": 2}, "Shots": "3"}, {"10": 1}]""", "states 3 shots but holds 2")]
    [InlineData("""[{"histogram": {"1": 2}, "error_mitigation": {"debias": true}}, {"10": 1}]""", "debiasing")]
    [InlineData(
        """[{"measuredQubits": [0, 1], "measurements": [[1, 0], [1, 0]], "measurements_copied_from_device": false}, {"10": 1}]""",
        "made these shots up"
    )]
    public void What_could_change_the_meaning_is_named(string text, string fragment)
    {
        Assert.Equal(Expected, Read(text, Qiskit));
        Assert.Contains(fragment, Warnings[0], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("""{"01 00": 2, "10 00": 1}""")]
    [InlineData("""{"00 01": 2, "00 10": 1}""")]
    [InlineData(
        """{"results": [{"data": {"counts": {"0x4": 2, "0x8": 1}}, "header": {"memory_slots": 4, "creg_sizes": [["c", 2], ["meas", 2]]}}]}"""
    )]
    [InlineData(
        """{"bits": [["c", [0]], ["meas", [0]], ["meas", [1]]], "shots": {"width": 3, "array": [[64], [64], [32]]}}"""
    )]
    public void A_register_that_is_never_written_is_left_out(string text)
    {
        CountOptions options = Prepared("00") with { BitOrder = BitOrder.Qubit0Last, OutcomeBits = 2 };
        Assert.Equal("Z+Z+ 01=1 10=2", Read(text, options));
    }

    [Fact]
    public void A_register_that_any_circuit_writes_is_kept() =>
        Assert.Equal(
            "Z+Z+ 0010=2; X+X+ 1000=1",
            Read("""[{"01 00": 2}, {"00 01": 1}]""", Qiskit with { OutcomeBits = 2 })
        );

    [Theory]
    [InlineData("""{"measuredQubits": [0, 1], "measurements": [SHOTS]}""", "[1, 0]", "[0,1] /* late */")]
    [InlineData("""{"results": [{"data": {"memory": [SHOTS]}}]}""", "\"0x1\"", "\"0x2\"")]
    [InlineData("[SHOTS,]", "'01'", "'10'")]
    [InlineData("""{"shots": [SHOTS]}""", """{"registers": {"c": [1, 0]}}""", """{"registers": {"c": [0, 1]}}""")]
    [InlineData("""{"bits": [["c", [0]], ["c", [1]]], "shots": {"width": 2, "array": [SHOTS]}}""", "[128]", "[64]")]
    public void A_long_list_of_shots_is_read_as_a_short_one_is(string frame, string first, string second)
    {
        string shots = string.Join(",\n", Enumerable.Range(0, 900).Select(shot => shot % 3 == 2 ? second : first));
        CountOptions options = Prepared("00") with { BitOrder = BitOrder.Qubit0Last };
        Assert.Equal("Z+Z+ 01=300 10=600", Read(frame.Replace("SHOTS", shots), options));
    }

    [Fact]
    public void A_bad_shot_in_a_long_list_is_named()
    {
        string shots = string.Concat(Enumerable.Repeat("[0,1],", 500));
        string json = $$"""{"measuredQubits": [0, 1], "measurements": [{{shots}}[0,2]]}""";
        Refusal.Of(ErrorId.InvalidFile, () => Read(json, Prepared("00")), "measurements[500]", "[0,2]");
    }

    [Fact]
    public void Shots_take_no_memory_beyond_their_text()
    {
        string shots = string.Join(",", Enumerable.Repeat("[0,1],[1,1]", 100_000));
        byte[] json = Encoding.ASCII.GetBytes($$"""{"measuredQubits": [0, 1], "measurements": [{{shots}}]}""");
        string path = Folder.Write("task.json", json);

        // The first reading also sets up the readers' static tables.
        ReadFiles([path], Prepared("00"));
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Equal("Z+Z+ 01=100000 11=100000", ReadFiles([path], Prepared("00")));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, json.Length, 1.5 * json.Length);
    }
}

using QFidelity.Tests.Formats.Counts;

namespace QFidelity.Tests.Formats.Results;

public class SdkResultTests : CountReaderTest
{
    private static readonly CountOptions Two = Prepared("Z+Z+");
    private static readonly CountOptions Three = Prepared("Z+Z+Z+");

    [Theory]
    [InlineData("""{"bits": [["c", [0]], ["c", [1]]], "shots": {"width": 2, "array": [[128]]}}""")]
    [InlineData(
        """{"bits": [["c", [1]], ["c", [0]]], "counts": [{"outcome": {"width": 2, "array": [[64]]}, "count": 1}]}"""
    )]
    [InlineData("""{"results": [{"data": {"counts": {"01": 1}}}]}""")]
    [InlineData("""{"results": [{"data": {"memory": ["0x1"]}, "header": {"memory_slots": 2}}]}""")]
    [InlineData("""{"__type__": "Result", "__value__": {"results": [{"data": {"counts": {"0x1": 1}}}]}}""")]
    [InlineData("""{"measuredQubits": [0, 1], "measurements": [[1, 0]]}""")]
    [InlineData(
        """{"measuredQubits": [0, 1], "measurementProbabilities": {"10": 1.0}, "taskMetadata": {"shots": 1}}"""
    )]
    [InlineData(
        """[[{"cirq_type": "ResultDict", "records": {"m": {"packed_digits": "80", "binary": true, "shape": [1, 1, 2]}}}]]"""
    )]
    [InlineData(
        """{"cirq_type": "ResultDict", "records": {"c_10": {"packed_digits": "00", "binary": true, "shape": [1, 1, 1]}, "c_2": {"packed_digits": "80", "binary": true, "shape": [1, 1, 1]}}}"""
    )]
    [InlineData("""{"shots": 1, "data": {"histogram": {"1": 1}}}""")]
    public void Each_sdk_says_that_only_the_first_qubit_read_1(string json)
    {
        Assert.Equal("Z+Z+ 10=1", Read(json, Two));
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("""{"0 1": 9, "1 1": 1}""", BitOrder.Qubit0Last, "10=9 11=1")]
    [InlineData("{'01': 9, '11': 1.0}", BitOrder.Qubit0First, "01=9 11=1")]
    [InlineData("""{"(0, 1)": 9}""", BitOrder.Qubit0First, "01=9")]
    [InlineData("""{"11": 100}""", BitOrder.Qubit0Last, "11=100")]
    [InlineData("""{"01 000": 4}""", BitOrder.Qubit0Last, "00010=4")]
    [InlineData("""{"0": 4, "1": 2}""", null, "0=4 1=2")]
    public void A_bare_dictionary_follows_the_given_order(string json, BitOrder? order, string expected) =>
        Assert.Equal($"Z+Z+ {expected}", Read(json, Two with { BitOrder = order }));

    [Fact]
    public void Hexadecimal_keys_have_qubit_0_lowest()
    {
        Assert.Equal("Z+Z+Z+ 000=5 110=5", Read("""{"0x0": 5, "0x3": 5}""", Three));
        Assert.Equal("Z+Z+Z+ 01=5", Read("""{"0x2": 5}""", Three with { OutcomeBits = 2 }));
        Assert.Equal(
            $"Z+Z+Z+ 1{new string('0', 67)}10=5",
            Read("""{"0x100000000000000001": 5}""", Three with { OutcomeBits = 70 })
        );
    }

    [Fact]
    public void A_dictionary_by_preparation_needs_no_settings() =>
        Assert.Equal(
            "X+Z- 10=5; Z+Z+ 00=2",
            Read("""{"x+z-": {"01": 5}, "00": {"00": 2}}""", new() { BitOrder = BitOrder.Qubit0Last })
        );

    [Theory]
    [InlineData("""{"01": 5}""", ErrorId.AmbiguousBitOrder, "-BitOrder Qubit0Last")]
    [InlineData("""{"00": 101.5, "01": -1.5}""", ErrorId.InvalidCounts, "raw counts")]
    [InlineData("""{"00": 0.5, "01": 0.5}""", ErrorId.InvalidCounts, "-Shots")]
    [InlineData("""{"0": 0.5, "3": 0.5}""", ErrorId.InvalidFile, "-Format IonQ")]
    [InlineData("""{"0x4": 5}""", ErrorId.QubitMismatch, "2 bits")]
    [InlineData("""{"0": {"00": 5}, "1": {"00": 5}}""", ErrorId.InvalidFile, "no known kind")]
    [InlineData("{}", ErrorId.IncompleteCounts, "setting 1 of 1 ('Z+Z+')")]
    [InlineData("[]", ErrorId.IncompleteCounts, "no counts")]
    [InlineData("""{"results": [{"success": false, "data": {}}]}""", ErrorId.IncompleteCounts, "setting 1")]
    [InlineData("""{"results": [{"data": {"statevector": []}}]}""", ErrorId.InvalidFile, "results[0].data")]
    [InlineData("""{"measuredQubits": [0, 1], "measurements": [[1, 2]]}""", ErrorId.InvalidFile, "measurements[0]")]
    [InlineData(
        """{"measuredQubits": [0, 1], "measurements": [[1, 0, 0]]}""",
        ErrorId.InvalidFile,
        "2 measured qubits"
    )]
    [InlineData("""{"measuredQubits": [0, 0], "measurements": [[1, 0]]}""", ErrorId.InvalidFile, "distinct")]
    [InlineData(
        """{"cirq_type": "ResultDict", "records": {"m": {"packed_digits": "80", "binary": true, "shape": [1, 2, 1]}}}""",
        ErrorId.InvalidFile,
        "once a shot"
    )]
    [InlineData(
        """{"cirq_type": "ResultDict", "records": {"m": {"packed_digits": "80", "binary": true, "shape": [5, 1, 2]}}}""",
        ErrorId.InvalidFile,
        "5 shots"
    )]
    [InlineData("""{"histogram": {"0": 1}}""", ErrorId.IncompleteCounts, "-Shots")]
    [InlineData("""{"shots": 9, "histogram": {"0": 0.5}}""", ErrorId.InvalidCounts, "sum to 0.5")]
    [InlineData("""{"shots": 9, "histogram": {"0": 1.1, "1": -0.1}}""", ErrorId.InvalidCounts, "negative")]
    [InlineData("""{"shots": 9, "histogram": {"01": 0.5, "11": 0.5}}""", ErrorId.InvalidFile, "'01'")]
    public void What_could_be_misread_is_refused(string json, ErrorId id, string fragment) =>
        Refusal.Of(id, () => Read(json, Two), "counts.txt", fragment);

    [Fact]
    public void Outcomes_keep_one_width_and_reach_the_plans()
    {
        var options = Two with { BitOrder = BitOrder.Qubit0First };
        Refusal.Of(ErrorId.QubitMismatch, () => Read("""{"0": 1, "11": 1}""", options), "differ in width");
        Refusal.Of(ErrorId.QubitMismatch, () => Read("""{"11": 1}""", options with { OutcomeBits = 3 }), "3 bits");
    }

    [Fact]
    public void An_sdk_keeps_its_own_bit_order()
    {
        Assert.Equal(
            "Z+Z+ 10=1",
            Read("""{"results": [{"data": {"counts": {"0x1": 1}}}]}""", Two with { BitOrder = BitOrder.Qubit0First })
        );
        Warned("is ignored");
    }

    [Fact]
    public void Probabilities_give_exactly_the_shots()
    {
        string path = Folder.Write("a.json", """{"00": 0.5, "11": 0.5}""");
        Assert.Equal(
            [50, 51],
            Rows([path], Two with { BitOrder = BitOrder.Qubit0First, Shots = 101 }).Select(row => row.Shots).Order()
        );
        Warned("rounded");
    }

    [Fact]
    public void A_plan_maps_qubits_to_outcome_bits_and_gives_the_shots()
    {
        var plan = new CountOptions
        {
            Settings = [new("Z+Z+", 10)],
            OutcomeBits = 2,
            MeasuredQubits = [7, 3],
            CircuitQubits = 8,
        };
        Assert.Equal("Z+Z+ 10=1", Read("""{"measuredQubits": [3, 5, 7], "measurements": [[0, 1, 1]]}""", plan));
        Assert.Equal(
            "Z+Z+ 01=3 10=7",
            Read("""{"128": 0.5, "129": 0.2, "8": 0.3}""", plan with { Format = CountFormat.IonQ })
        );
        Assert.Empty(Warnings);
        Refusal.Of(
            ErrorId.QubitMismatch,
            () => Read("""{"measuredQubits": [0, 1], "measurements": [[0, 1]]}""", plan),
            "qubit 7"
        );
    }

    [Fact]
    public void Registers_known_only_by_name_come_with_a_warning()
    {
        Assert.Equal(
            "Z+Z+ 01=1",
            Read("""{"bits": [["b", [0]], ["a", [0]]], "shots": {"width": 2, "array": [[128]]}}""", Two)
        );
        Warned("a[0] b[0]");
    }

    [Theory]
    [InlineData(false, new byte[] { 1, 1, 2, 3 })]
    [InlineData(true, new byte[] { 1, 2, 1, 3 })]
    public void A_sampler_sweep_is_one_circuit_per_parameter_set(bool columnMajor, byte[] data) =>
        Assert.Equal(
            "Z+Z+ 10=2; X+X+ 01=1 11=1",
            Read(Npy.SamplerResult(2, Npy.File("|u1", "2, 2, 1", data, columnMajor)), Prepared("00", "++"))
        );

    [Fact]
    public void A_sampler_array_is_checked_before_it_is_unpacked()
    {
        Refusal.Of(
            ErrorId.LimitExceeded,
            () => Read(Npy.SamplerResult(2, Npy.File("|u1", "999999999, 1", [])), Two),
            "unpacked"
        );
        Refusal.Of(
            ErrorId.InvalidFile,
            () => Read(Npy.SamplerResult(2, Npy.File("|u1", "3, 1", [1])), Two),
            "cut short"
        );
        Refusal.Of(ErrorId.InvalidFile, () => Read(Npy.SamplerResult(9, Npy.File("|u1", "1, 1", [1])), Two), "9 bits");
    }
}

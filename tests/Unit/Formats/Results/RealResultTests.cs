using System.Text.Json;
using QFidelity.Tests.Formats.Counts;

namespace QFidelity.Tests.Formats.Results;

public class RealResultTests : CountReaderTest
{
    private const string Constructed = "Z+Z+Z+ 001=1 100=6 110=3";

    [SkippableFact]
    public void Braket_columns_follow_the_measured_qubits()
    {
        Assert.Equal("Z- 0=1 1=99", ReadFiles(Shared("braket-garnet_x_1q"), Prepared("1")));
        Assert.Contains(
            "00100=93",
            ReadFiles(Shared("braket-garnet_x_on_first_of_5"), Prepared("00100")),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "10000=93",
            ReadFiles(
                Shared("braket-garnet_x_on_first_of_5"),
                Prepared("00100") with
                {
                    MeasuredQubits = [3, 4, 5, 2, 1],
                }
            ),
            StringComparison.Ordinal
        );
        Warned("3,4,5,2,1");
    }

    [SkippableFact]
    public void Braket_rows_count_and_not_the_stated_shots()
    {
        Assert.Equal(47, Rows(Shared("braket-sv1_mock_rows_fewer_than_shots"), Prepared("000")).Sum(row => row.Shots));
        Warned("states 1000 shots but holds 47");
    }

    [SkippableFact]
    public void Qiskit_calibration_circuits_peak_where_they_were_prepared()
    {
        var rows = Rows(Shared("qiskit-result_to_dict_cal_3q"), Prepared("000", "010", "101", "111"));
        Assert.Equal(
            ["000", "010", "101", "111"],
            rows.GroupBy(row => row.Preparation, (_, group) => group.MaxBy(row => row.Shots)!.Outcome)
        );
        Assert.Contains(new CountRow("Z+Z+Z+", "001", 127), rows);
    }

    [SkippableFact]
    public void Mitigated_counts_are_refused()
    {
        var path = Shared("qiskit-counts_and_mitigated_quasi_counts");
        Refusal.Of(ErrorId.InvalidFile, () => Rows(path, Prepared("000")), "no known kind", "raw counts");
        Refusal.Of(
            ErrorId.InvalidCounts,
            () => Read(First(path[0]).GetProperty("results_pseudo_inverse").GetRawText(), Prepared("000")),
            "Mitigated"
        );
    }

    [SkippableTheory]
    [InlineData("cirq-EngineResult")]
    [InlineData("cirq-ResultDict")]
    [InlineData("cirq-Result_legacy")]
    public void Cirq_packs_shots_without_padding(string name) =>
        Assert.Equal(
            "Z+Z+Z+Z+Z+ 01100=1 10101=1 11010=1",
            Read(First(Shared(name)[0]).GetRawText(), Prepared("00000"))
        );

    [SkippableTheory]
    [InlineData("cirq-ResultDict")]
    [InlineData("cirq-Result_legacy")]
    public void Cirq_qudits_are_refused(string name) =>
        Refusal.Of(
            ErrorId.InvalidFile,
            () => Rows(Shared(name), Prepared([.. Enumerable.Repeat("00000", 11)])),
            "[2]",
            "not binary"
        );

    [SkippableTheory]
    [InlineData("constructed-pytket_counts", null)]
    [InlineData("constructed-pytket_shots", null)]
    [InlineData("constructed-ionq_probabilities", CountFormat.IonQ)]
    public void Constructed_results_give_their_known_counts(string name, CountFormat? format)
    {
        Assert.Equal(Constructed, ReadFiles(Shared(name), Prepared("000") with { Format = format, Shots = 10 }));
        Assert.Empty(Warnings);
    }

    [SkippableTheory]
    [InlineData(0, Constructed)]
    [InlineData(1, Constructed)]
    [InlineData(2, "Z+Z+Z+ 0010000001=1 1000000001=6 1100000001=3")]
    public void Sampler_registers_join_in_order(int result, string expected)
    {
        var pub = First(Shared("constructed-samplerv2_runtimeencoder")[0])
            .GetProperty("__value__")
            .GetProperty("pub_results")[result];
        Assert.Equal(expected, Read(pub.GetRawText(), Prepared("000")));
    }

    [SkippableFact]
    public void Sampler_results_of_different_widths_are_read_side_by_side() =>
        Assert.Equal(
            "Z+Z+Z+ 001=1 100=6 110=3; Z+Z+Z- 001=1 100=6 110=3; Z+Z+Z+Z+Z+Z+Z+Z+Z+Z+ 0010000001=1 1000000001=6 "
                + "1100000001=3",
            ReadFiles(Shared("constructed-samplerv2_runtimeencoder"), Prepared("000", "001", "0000000000"))
        );

    [SkippableFact]
    public void IonQ_leaves_out_an_unmeasured_qubit()
    {
        Assert.Equal(
            "Z+Z+Z+ 000=50 111=50",
            ReadFiles(Shared("ionq-azure_ionq_histogram"), Prepared("000") with { Shots = 100 })
        );
        Warned("past qubit 2");
    }

    private static string[] Shared(string name) => [Repository.Shared($"data/results/{name}.json")];

    private static JsonElement First(string path)
    {
        var root = JsonElement.Parse(File.ReadAllText(path));
        return root.ValueKind == JsonValueKind.Array ? root[0] : root;
    }
}

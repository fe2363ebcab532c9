using System.Text;
using QFidelity.Tests.Formats.Plans;

namespace QFidelity.Tests.Formats;

/// <summary>Damaged input gives a result or one of our own errors, and nothing else.</summary>
public sealed class ReaderFuzzTests : IDisposable
{
    private const int Rounds = 200;

    private static readonly string[] Splices =
    [
        "",
        "0",
        "1",
        "-1",
        "0.5",
        "1e999",
        "999999999",
        "4000000000000000000",
        "99999999999999999999",
        "null",
        "true",
        "[]",
        "{}",
        "\"\"",
        "[[]]",
        "0x",
        "0xfff",
        "\"",
        "'",
        ",",
        ";",
        "\t",
        " ",
        "\n",
        "\r",
        "\0",
        "#",
        "\\ud800",
        "\u00ff",
        "1.234",
        "X+",
        "psi:",
        "i",
        "(",
        ")",
    ];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("Title\nPreparation,Outcome,Shots,Note\n\"X+Z-\",01,\"1,234\",a\n+1,10,5,\"b\nc\"\n")]
    [InlineData("State;0;1;10;11\nHV;1.234;0;;7\nrl;1;2;3;4\n")]
    [InlineData("Outcome\tCount\n01\t5\n11\t6")]
    [InlineData("""[{"0 1": 5, "0x3": 2}]""")]
    [InlineData("""{"X+Z-": {"01": 0.5, "11": 0.5}}""")]
    [InlineData(
        """{"job_id": "a", "results": [{"shots": 3, "success": true, "header": {"memory_slots": 2}, "data": {"counts": {"0x1": 2, "11": 1}}}]}"""
    )]
    [InlineData(
        """{"measuredQubits": [1, 0], "measurements": [[0, 1], [1, 1]], "taskMetadata": {"id": "a", "shots": 2}}"""
    )]
    [InlineData(
        """{"measuredQubits": [1, 0], "measurementProbabilities": {"01": 0.5, "11": 0.5}, "taskMetadata": {"shots": 2}}"""
    )]
    [InlineData(
        """{"cirq_type": "R", "records": {"a": {"packed_digits": "d3", "binary": true, "shape": [3, 1, 2]}, "b": {"packed_digits": "80", "binary": true, "shape": [3, 1]}}}"""
    )]
    [InlineData(
        """{"bits": [["c", [0]], ["c", [1]]], "counts": [{"outcome": {"width": 2, "array": [[128]]}, "count": 6}]}"""
    )]
    [InlineData("""{"id": "a", "shots": 4, "data": {"histogram": {"0": 0.25, "3": 0.75}}}""")]
    public void Counts(string sample) =>
        Fuzz(Encoding.UTF8.GetBytes(sample), (bytes, random) => ReadCounts(Fresh("a.txt", bytes), random));

    [Fact]
    public void Sampler_results()
    {
        byte[] array = Npy.File("|u1", "3, 1", [1, 2, 3]);
        Fuzz(array, (bytes, random) =>
            ReadCounts(Fresh("a.json", Encoding.UTF8.GetBytes(Npy.SamplerResult(2, bytes))), random)
        );
        Fuzz(Encoding.UTF8.GetBytes(Npy.SamplerResult(2, array)), (bytes, random) =>
            ReadCounts(Fresh("a.json", bytes), random)
        );
    }

    [Theory]
    [InlineData(",0,1\n0,(0.5+1j),-i\n1,\"[1, 2]\",1e-3\n")]
    [InlineData("0.5 1i\n 1  0\n")]
    [InlineData("""[[1, "0.5j"], [[0, 1], {"re": 1, "im": 0}]]""")]
    [InlineData("""{"real": [[1, 0], [0, 1]], "imag": [[0, 0], [0, 0]]}""")]
    public void Matrices(string sample) =>
        Fuzz(Encoding.UTF8.GetBytes(sample), (bytes, _) => MatrixFile.Read(Fresh("a.txt", bytes), Work.Silent));

    [Fact]
    public void Arrays() =>
        Fuzz(Npy.File("<c8", "2, 2", new byte[32], columnMajor: true), (bytes, _) =>
            MatrixFile.Read(Fresh("a.npy", bytes), Work.Silent)
        );

    [Fact]
    public void Calibrations() => Fuzz(Encoding.UTF8.GetBytes(IbmCalibrationTests.Sample), (bytes, _) =>
        {
            var calibration = IbmCalibration.Read(Fresh("a.json", bytes));
            double[] chances =
            [
                calibration.Readout(0).ZeroToOne,
                calibration.SingleQubitError(0),
                calibration.PairError("cx", 0, 1),
            ];
            Assert.All(chances, chance => Assert.InRange(chance, 0, 1));
        });

    [Theory]
    [MemberData(nameof(SamplePlans.Kinds), MemberType = typeof(SamplePlans))]
    public void Plans(string kind)
    {
        FidelityPlan plan = SamplePlans.Of(kind);
        CountSet counts = SamplePlans.Counts(plan);
        double expected = plan.Score(counts).RawFidelity;
        Fuzz(
            Encoding.UTF8.GetBytes(PlanJson.Write(plan, Work.Silent).ToJsonString()),
            (bytes, _) =>
            {
                FidelityPlan read = PlanFolder.Read(Fresh("plan.json", bytes), Work.Silent);
                Assert.Equal(expected, read.Score(counts).RawFidelity);
            },
            mayRefuseAll: true
        );
    }

    [Fact]
    public void Checkpoints()
    {
        FidelityPlan plan = SamplePlans.Of("table");
        var device = new SimulatedDevice(plan.Pvm, new(), Work.Silent);
        Estimator.Execute(plan, device, 1, _folder["whole"], Work.Silent);
        Fuzz(File.ReadAllBytes(_folder["whole"]), (bytes, _) =>
            Assert.Equal(plan.Shots, Estimator.Execute(plan, device, null, Fresh("a.jsonl", bytes), Work.Silent).Shots)
        );
    }

    [Fact]
    public void Estimates()
    {
        FidelityPlan plan = SamplePlans.Of("table");
        Fuzz(
            Encoding.UTF8.GetBytes(EstimateJson.Write(plan.Score(SamplePlans.Counts(plan))).ToJsonString()),
            (bytes, _) =>
            {
                FidelityEstimate estimate = StoredJson.Parse(Encoding.UTF8.GetString(bytes), EstimateJson.Read);
                Assert.Contains("shots", estimate.ToString(), StringComparison.Ordinal);
                Assert.InRange(estimate.Lower, 0, Math.Min(1, estimate.Upper));
            }
        );
    }

    /// <summary>
    /// Some file systems flush to disk when a file is overwritten, which would take most of the time.
    /// </summary>
    private string Fresh(string name, byte[] bytes)
    {
        File.Delete(_folder[name]);
        return _folder.Write(name, bytes);
    }

    private static void ReadCounts(string path, Random random)
    {
        var options = new CountOptions
        {
            Settings = [new("Z+Z+", 4)],
            BitOrder = BitOrder.Qubit0Last,
            Shots = random.Next(2) == 0 ? 10 : null,
            OutcomeBits = random.Next(2) == 0 ? 2 : null,
            Format = random.Next(5) == 0 ? random.GetItems(Enum.GetValues<CountFormat>(), 1)[0] : null,
        };
        Assert.All(CountFiles.Read([path], options, _ => { }, CancellationToken.None), row =>
        {
            Assert.Equal(PreparationText.Normalize(row.Preparation), row.Preparation);
            Assert.Matches("^[01]+$", row.Outcome);
            Assert.InRange(row.Shots, 1, Limits.Shots);
        });
    }

    private static void Fuzz(byte[] sample, Action<byte[], Random> read, bool mayRefuseAll = false)
    {
        var random = new Random(sample.Length);
        int accepted = 0;
        for (int round = 0; round < Rounds; round++)
        {
            byte[] damaged = sample;
            for (int edits = random.Next(1, 3); edits > 0; edits--)
                damaged = Damage(damaged, random);
            var error = Record.Exception(() => read(damaged, random));
            Assert.True(error is null or QFidelityException, $"{Encoding.Latin1.GetString(damaged)}\n{error}");
            accepted += error is null ? 1 : 0;
        }
        Assert.InRange(accepted, mayRefuseAll ? 0 : 1, Rounds - 1);
    }

    /// <summary>
    /// Half the edits replace a whole value, which keeps JSON well formed and so reaches the reader behind it.
    /// </summary>
    private static byte[] Damage(byte[] bytes, Random random)
    {
        int start = random.Next(bytes.Length + 1),
            end = Math.Min(bytes.Length, start + random.Next(4));
        if (random.Next(2) == 0)
        {
            var bounds = ",:;[]{}()\n"u8;
            end = bytes.AsSpan(start).IndexOfAny(bounds) is >= 0 and int length ? start + length : bytes.Length;
            start = bytes.AsSpan(0, start).LastIndexOfAny(bounds) + 1;
        }
        return [.. bytes[..start], .. Encoding.Latin1.GetBytes(Splices[random.Next(Splices.Length)]), .. bytes[end..]];
    }
}

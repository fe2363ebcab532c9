using System.Text;
using CsCheck;
using QFidelity.Tests.Formats;
using QFidelity.Tests.Formats.Plans;

namespace QFidelity.Tests.Properties;

/// <summary>Damaged input gives a result or one of our own errors, and nothing else.</summary>
[Trait("Category", Property.Category)]
public sealed class ReaderFuzzTests : IDisposable
{
    private const int Cases = 120;

    /// <summary>Far more than any of these small files needs: a reader that takes this long hangs.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    private readonly TempFolder _folder = new();

    public static TheoryData<string> StoredSamples(string pattern) =>
        [.. Directory.GetFiles(Repository.Stored(""), pattern).Select(path => Path.GetFileName(path))];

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
    [InlineData("Input,Time (s),Psi+,Psi-,Trials\nHV,5,3,4,9\nHH,2.5,0,0,9\nTotal,,3,4,\n\nInput,Psi+,t\nVV,1,2\n")]
    [InlineData("Basis,Signs,Readout,Outcome,Final,P,Shots\nXZ,+-,ZZ,0,01,0.5,8\n,,,1,10,0.5,8\n")]
    [InlineData("Outcome  HH  HV\n-------  --  --\n00        5   1\nlost          2\n")]
    [InlineData("Shot,Photon A,Photon B,Bit0,Bit1\n1,H,V,0,1\n2,H,V,1,1\n")]
    [InlineData("Input,Counts\nHV,\"{'01': 5, '11': 2}\"\n")]
    [InlineData("""[{"Input": "HV", "01": 5, "11": 2}, {"Input": "HH", "00": 1}]""")]
    public void Counts(string sample) =>
        Fuzz(Encoding.UTF8.GetBytes(sample), (bytes, random) => ReadCounts(Fresh("a.txt", bytes), random));

    [Fact]
    public void Workbooks()
    {
        string rows = Xlsx.Rows(["Input", 0, 1], ["H", """<c r="B2" s="1"><f>A1</f><v>5</v></c>""", 2]);
        Fuzz(Xlsx.File(new Xlsx.Sheet("a", rows)), (bytes, random) => ReadCounts(Fresh("a.xlsx", bytes), random));
        Fuzz(Encoding.UTF8.GetBytes(rows), (bytes, random) =>
            ReadCounts(Fresh("a.xlsx", Xlsx.File(new Xlsx.Sheet("a", Encoding.UTF8.GetString(bytes)))), random)
        );
    }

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
    [InlineData("array([[0.5+0.j , 0. -0.5j],\n [1/sqrt(2), exp(i*pi)]], dtype=complex)")]
    [InlineData(",re0,im0,re1,im1,Note\n1,1,0,0,1,a\n0,0,1,1,0,b\n")]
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

    [Theory]
    [MemberData(nameof(StoredSamples), "target-*.json")]
    public void Targets(string name) =>
        Fuzz(File.ReadAllBytes(Repository.Stored(name)), (bytes, random) => ReadTarget(Fresh("a.json", bytes), random));

    [Theory]
    [MemberData(nameof(StoredSamples), "device-*.json")]
    public void Devices(string name) => Fuzz(File.ReadAllBytes(Repository.Stored(name)), (bytes, _) =>
        {
            SimulatedDevice device = StoredJson.Parse(Encoding.UTF8.GetString(bytes), DeviceJson.Read);
            Assert.InRange(device.ExactFidelity ?? 0, -1e-9, 1 + 1e-9);
        });

    [Theory]
    [InlineData(
        "a.qasm",
        "OPENQASM 2.0;\ninclude \"qelib1.inc\";\ngate g(t) a, b { cx a, b; rz(-t/2) b; }\nqreg q[3];\ncreg "
            + "c[2];\ng(pi*0.25) q[0], q[1];\nccx q[0], q[1], q[2];\nbarrier q;\nmeasure q[2] -> c[1];\nmeasure "
            + "q[0] -> c[0];\n"
    )]
    [InlineData(
        "a.qasm",
        "OPENQASM 3.0;\ninclude \"stdgates.inc\";\nqubit[2] q;\nbit[2] c;\nctrl(1) @ inv @ s q[0], q[1];\npow(2) @ "
            + "sx q[0];\nU(0.1, sin(2), 3) q[1];\nc = measure q;\n"
    )]
    public void Circuits(string name, string sample) =>
        Fuzz(Encoding.UTF8.GetBytes(sample), (bytes, random) => ReadTarget(Fresh(name, bytes), random));

    [Theory]
    [InlineData(
        "a.qasm",
        "OPENQASM 2.0;\ninclude \"qelib1.inc\";\nqreg q[3];\ncreg c[2];\nreset q[2];\ncx q[0], q[2];\nmeasure q[2] "
            + "-> c[0];\nif (c == 1) x q[1];\nreset q[2];\ncx q[1], q[2];\nmeasure q[2] -> c[1];\n"
    )]
    [InlineData(
        "a.qasm",
        "OPENQASM 3.0;\ninclude \"stdgates.inc\";\nconst int n = 3;\nqubit[n] q;\nbit[2] c;\ncx q[0], q[1];\nh "
            + "q[0];\nc[0:1] = measure q[0:1];\nif (c[1]) { x q[2]; } else { t q[2]; }\nif (c == 2) z q[2];\n"
    )]
    [InlineData(
        "a.stim",
        "QUBIT_COORDS(0, 1) 0\nR 0 1 2\nREPEAT 3 {\n    CX 0 1 2 1\n    DEPOLARIZE2(0.01) 0 1\n    MR(0.02) 1\n    "
            + "DETECTOR(1, 0) rec[-1]\n    TICK\n}\nM 0 !2\n"
    )]
    [InlineData(
        "a.stim",
        "MPP X0*Z1 !Y2\nCZ rec[-1] 0\nPAULI_CHANNEL_1(0.1, 0, 0.2) 1\nE(0.1) X0 Y1\nSQRT_X_DAG 2\nMXX 0 1\nRX 2\nMY 2\n"
    )]
    public void Circuits_that_measure_midway(string name, string sample) =>
        Fuzz(Encoding.UTF8.GetBytes(sample), (bytes, random) =>
        {
            string path = Fresh(name, bytes);
            DynamicCircuit circuit = CircuitFile.Read(
                path,
                sample.Contains("REPEAT") && random.Next(2) == 0,
                Work.Silent
            );

            // What was accepted must also come back from its stored form.
            string stored = DynamicCircuitJson.Write(circuit, withLines: true).ToJsonString();
            Assert.Null(
                Record.Exception(() =>
                    StoredJson.Parse(stored, (json, _) => DynamicCircuitJson.Read(json.Element, "a"))
                )
            );
            if (random.Next(2) == 0)
                ReadTarget(path, random);
        });

    /// <summary>Files as labs and SDKs really saved them, each given to the readers that might meet it.</summary>
    [SkippableTheory]
    [InlineData("cases")]
    [InlineData("data")]
    public void Outside_files(string folder)
    {
        string[] unread = [".ps1", ".md", ".jsonl"];
        var files = new DirectoryInfo(Repository.Shared(folder))
            .EnumerateFiles("*", SearchOption.AllDirectories)
            .Where(file => file.Length < 20_000 && !unread.Contains(file.Extension));
        foreach (FileInfo file in files)
        {
            byte[] sample = File.ReadAllBytes(file.FullName);
            string name = $"a{file.Extension}";
            Fuzz(sample, (bytes, random) => ReadTarget(Fresh(name, bytes), random), mayRefuseAll: true, cases: 2);
            Fuzz(sample, (bytes, random) => ReadAnyCounts(Fresh(name, bytes), random), mayRefuseAll: true, cases: 3);
        }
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
        AssertSound(CountFiles.Read([path], options, _ => { }, CancellationToken.None));
    }

    /// <summary>For a file whose size is not known: as it stands, or as the answers of a few circuits.</summary>
    private static void ReadAnyCounts(string path, Random random)
    {
        int[] circuits = [1, 2, 4, 12];
        var options = new CountOptions
        {
            Settings =
                random.Next(2) == 0
                    ? null
                    : [.. Enumerable.Repeat(new ExpectedCircuit("Z+Z+"), circuits[random.Next(4)])],
            BitOrder = random.Next(2) == 0 ? null : BitOrder.Qubit0First,
        };
        AssertSound(CountFiles.Read([path], options, _ => { }, CancellationToken.None));
    }

    private static void AssertSound(IEnumerable<CountRow> rows) => Assert.All(rows, row =>
        {
            Assert.Equal(PreparationText.Normalize(row.Preparation), row.Preparation);
            Assert.Matches("^([01]+|lost)$", row.Outcome);
            Assert.InRange(row.Shots, 0, Limits.Shots);
        });

    private static void ReadTarget(string path, Random random)
    {
        var options = new TargetOptions(random.Next(4) == 0 ? [random.Next(3)] : null, null, null);
        Pvm target = TargetFile.Read(path, options, Work.Silent);
        Assert.True(target.Qubits > 0 && target.OutcomeBits > 0);
    }

    private static void Fuzz(byte[] sample, Action<byte[], Random> read, bool mayRefuseAll = false, int cases = Cases)
    {
        int accepted = 0;
        int refused = 0;
        Gen.Select(Damage.Of(sample), Generators.Seeds, (bytes, seed) => new Damaged(bytes, seed))
            .Holds(cases, Read, damaged => Encoding.Latin1.GetString(damaged.Bytes), stream: sample.Length);

        // Otherwise the damage is too light or too heavy to test anything.
        Assert.True(
            mayRefuseAll || (accepted > 0 && refused > 0),
            $"{accepted} files were read, and {refused} refused."
        );

        void Read(Damaged damaged)
        {
            Exception? error = null;
            var reader = new Thread(() => error = Record.Exception(() => read(damaged.Bytes, new Random(damaged.Seed))))
            {
                IsBackground = true,
            };
            reader.Start();
            Assert.True(reader.Join(Patience), "The reader hangs.");
            Assert.True(error is null or QFidelityException, $"{error}");
            if (error is null)
                accepted++;
            else
                refused++;
        }
    }

    /// <summary>A file, and the seed of the options that it is read with.</summary>
    private sealed record Damaged(byte[] Bytes, int Seed);
}

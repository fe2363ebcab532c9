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
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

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

    [Theory]
    [InlineData("Input,Outcome,Counts,Time (s),Heralds\nHV,Psi+,40,10,200\nHV,Psi-,38,10,200\nDD,Psi+,70,20,400\n")]
    [InlineData("Preparation,Readout,Outcome,Final,Shots,Pass\nX+Z-,XZ,1,01,5,1\nX+Z-,XZ,0,11,7,2\nZ+Z+,ZZ,0,00,9,1\n")]
    [InlineData("# run 3\nInput;00;01;10;11;lost;Total\nHV;1;20;2;19;8;50\nDA;0;5;30;31;4;70\n")]
    public void Tables(string sample) =>
        Fuzz(Encoding.UTF8.GetBytes(sample), (bytes, _) => ReadTable(Fresh("a.csv", bytes)));

    [Fact]
    public void Workbooks()
    {
        const string Placed =
            """<row r="9"><c r="A9" t="str"><v>VV</v></c><c r="B9" s="1"><v>1</v></c><c r="C9"><f>1+2</f><v>3</v></c></row>""";
        string rows =
            Xlsx.Rows(["Run 3"], ["Preparation", "Outcome", "Shots"], ["HV", "01", 12], ["HH", 10, 7]) + Placed;

        // Damage to the archive seldom gets past its checksums, so the sheet inside is damaged too.
        Fuzz(Book(rows), (bytes, _) => ReadTable(Fresh("a.xlsx", bytes)));
        Fuzz(Encoding.UTF8.GetBytes(rows), (bytes, _) =>
            ReadTable(Fresh("a.xlsx", Book(Encoding.Latin1.GetString(bytes))))
        );
        Fuzz(Encoding.UTF8.GetBytes(Xlsx.Rows([1, 0], [0, "1i"])), (bytes, random) =>
            ReadTarget(Fresh("a.xlsx", Book(Encoding.Latin1.GetString(bytes))), random)
        );

        static byte[] Book(string rows) => Xlsx.File(new Xlsx.Sheet("a", rows));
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

    [Fact]
    public void Checkpoints_of_live_runs()
    {
        SimulatedDevice device = Simulated.Device(Catalogue.Bell(), new Noise { Depolarizing = 0.1 });
        var options = new PlanOptions { Accuracy = new(0.15, 0.9), MaxShots = 2000 };
        var request = new RunRequest(device.SimulatedTarget, device, options, PreparationError.None(2));
        Estimator.Run(request, seed: 1, _folder["whole"], Work.Silent);
        Fuzz(File.ReadAllBytes(_folder["whole"]), (bytes, _) =>
        {
            FidelityEstimate estimate = Estimator.Run(request, seed: null, Fresh("a.jsonl", bytes), Work.Silent);
            Assert.InRange(estimate.Fidelity, estimate.Lower, estimate.Upper);
        });
    }

    [Theory]
    [MemberData(nameof(StoredSamples), "target-*.json")]
    public void Targets(string name) =>
        Fuzz(File.ReadAllBytes(Repository.Stored(name)), (bytes, random) => ReadTarget(Fresh("a.json", bytes), random));

    [Theory]
    [MemberData(nameof(StoredSamples), "device-*.json")]
    public void Devices(string name) => Fuzz(File.ReadAllBytes(Repository.Stored(name)), ReadDevice);

    [Fact]
    public void Devices_that_keep_the_state_or_lose_shots()
    {
        DynamicCircuit teleport = DynamicSamples.Qasm(3, 2, DynamicSamples.Teleport);
        var noisyRun = new Noise
        {
            OverRotation = 0.02,
            StrayZZ = 0.1,
            FinalReadoutError = [0.01],
        }.Running(teleport);
        var lossy = new Noise
        {
            Loss = [0.1, 0.2],
            Visibility = 0.9,
            ReadoutErrorPerBit =
            [
                [0.01, 0.02],
                [0.03],
            ],
        };
        SimulatedDevice[] devices =
        [
            Simulated.Device(DynamicSamples.Keeping(teleport, ancillas: [1, 2], outputs: [2]), noisyRun),
            Simulated.Device(
                Catalogue.Bell().With(new HashSet<Outcome> { Outcome.Parse("01"), Outcome.Parse("11") }),
                lossy
            ),
        ];
        foreach (SimulatedDevice device in devices)
            Fuzz(Encoding.UTF8.GetBytes(DeviceJson.Write(device).ToJsonString()), ReadDevice);
    }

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

    private static void ReadTable(string path) =>
        AssertSound(CountFiles.Read([path], new CountOptions(), _ => { }, CancellationToken.None));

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

            // A row of no shots says that an input gave no event, or that none was lost.
            Assert.InRange(row.Shots, 0, Limits.Shots);
        });

    private static void ReadDevice(byte[] bytes, Random random)
    {
        SimulatedDevice device = StoredJson.Parse(Encoding.UTF8.GetString(bytes), DeviceJson.Read);
        Assert.InRange(device.ExactFidelity ?? 0, -1e-9, 1 + 1e-9);
    }

    private static void ReadTarget(string path, Random random)
    {
        var options = new TargetOptions(Ancillas: random.Next(4) == 0 ? [random.Next(3)] : null)
        {
            KeepsState = random.Next(3) == 0,
            Outputs = random.Next(8) == 0 ? [random.Next(3)] : null,
            RepeatBlock = random.Next(8) == 0,
        };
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

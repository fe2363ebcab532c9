using System.Numerics;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Exporters;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.NoEmit;

namespace QFidelity.Benchmarks;

/// <summary>
/// The Pauli weights of a random 9-qubit basis: the product's kernel against the obvious fast transform.
/// </summary>
public class KernelSuite : ISuite
{
    private const int Qubits = 9;
    private const int Size = 1 << Qubits;

    private readonly IReadOnlyList<Complex[][]> _projectors = Catalogue
        .Random(Qubits, seed: 1, Work.Silent)
        .Form.ToDense()
        .Projectors;

    public void Run()
    {
        Console.WriteLine(
            Invariant(
                $"Largest difference between the two results: "
                    + $"{Baseline().Zip(Kernel(), (a, b) => Math.Abs(a - b)).Max():G2}"
            )
        );
        var config = ManualConfig
            .CreateEmpty()
            .AddJob(
                Job.Default.WithToolchain(InProcessNoEmitToolchain.Instance).WithWarmupCount(2).WithIterationCount(8)
            )
            .AddColumnProvider(DefaultColumnProviders.Instance)
            .AddLogger(NullLogger.Instance)
            .WithArtifactsPath(Path.Combine("out", "benchmarks"))
            .WithOptions(ConfigOptions.DisableLogFile);
        MarkdownExporter.Console.ExportToLog(BenchmarkRunner.Run<KernelSuite>(config), ConsoleLogger.Default);
    }

    /// <summary>One scalar Complex transform for each state and X pattern, on one thread.</summary>
    [Benchmark(Baseline = true)]
    public double[] Baseline()
    {
        double[] sums = new double[Size * Size];
        var row = new Complex[Size];
        foreach (Complex[] state in _projectors.Select(basis => basis[0]))
        {
            for (int x = 0; x < Size; x++)
            {
                for (int j = 0; j < Size; j++)
                    row[j] = Complex.Conjugate(state[j ^ x]) * state[j];
                Transform(row);
                for (int z = 0; z < Size; z++)
                    sums[x * Size + z] += StateVector.Chance(row[z]);
            }
        }

        return sums;
    }

    [Benchmark]
    public double[] Kernel() => WeightKernel.SquareSums(_projectors, Qubits, Work.Silent);

    private static void Transform(Complex[] row)
    {
        for (int stride = 1; stride < row.Length; stride *= 2)
        {
            for (int start = 0; start < row.Length; start += 2 * stride)
            {
                for (int j = start; j < start + stride; j++)
                {
                    Complex low = row[j],
                        high = row[j + stride];
                    row[j] = low + high;
                    row[j + stride] = low - high;
                }
            }
        }
    }
}

using System.Diagnostics;
using System.Globalization;

namespace QFidelity.Benchmarks;

/// <summary>
/// Large pipelines as a user types them, each in a new PowerShell with the module in out/. If QFIDELITY_BASELINE names
/// another build of the module, that runs the first pipeline too. Times leave out starting PowerShell; memory does not.
/// </summary>
internal sealed class SpeedSuite : ISuite
{
    private const string Module = "./out/QFidelity";
    private const string Ghz = "New-Pvm Ghz -Qubits 3000 | New-SimulatedDevice -ReadoutError 3e-5";

    public void Run()
    {
        Console.WriteLine("| job | shots | CPU, s | elapsed, s | peak MB |\n|---|--:|--:|--:|--:|");
        Cost current = Measure("GHZ on 3,000 qubits", Module, Ghz);
        string? otherBuild = Environment.GetEnvironmentVariable("QFIDELITY_BASELINE");
        Cost? baseline = otherBuild is null ? null : Measure("the same, on the baseline", otherBuild, Ghz);
        MeasureRound(distance: 25, noise: 2e-5);
        if (baseline is not null)
        {
            Console.WriteLine(
                $"\nThe baseline takes {baseline.CpuSeconds / current.CpuSeconds:F1} times the CPU time and "
                    + $"{baseline.Megabytes / current.Megabytes:F1} times the memory."
            );
        }
    }

    private static void MeasureRound(int distance, double noise)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory();
        try
        {
            string path = Path.Combine(folder.FullName, "surface.stim");
            File.WriteAllText(path, new SurfaceCodeMemory(distance, noise).ToStim());
            string device =
                $"Import-Pvm {Quoted(path)} -RepeatBlock -KeepsState | New-SimulatedDevice -Circuit {Quoted(path)}";
            Measure($"a distance-{distance} round that keeps its state", Module, device);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static Cost Measure(string job, string module, string device)
    {
        string script = $"""
            $ErrorActionPreference = 'Stop'
            Import-Module {Quoted(module)}
            $start = (Get-Process -Id $PID).TotalProcessorTime
            $watch = [Diagnostics.Stopwatch]::StartNew()
            $estimate = {device} | Invoke-FidelityEstimate -Seed 1
            $process = Get-Process -Id $PID
            $cpu = $process.TotalProcessorTime - $start
            "$($estimate.Shots) $($cpu.TotalSeconds) $($watch.Elapsed.TotalSeconds) $($process.PeakWorkingSet64 / 1MB)"
            """;
        var start = new ProcessStartInfo(
            "dotnet",
            ["tool", "exec", "PowerShell", "--", "-NoProfile", "-Command", script]
        )
        {
            RedirectStandardOutput = true,
        };
        using Process shell = Process.Start(start)!;
        string output = shell.StandardOutput.ReadToEnd();
        shell.WaitForExit();
        if (shell.ExitCode != 0)
            throw new InvalidOperationException($"'{job}' failed. Build the module first. {output}");

        double[] figures =
        [
            .. output
                .Trim()
                .Split('\n')[^1]
                .Split(' ')
                .Select(text => double.Parse(text, CultureInfo.InvariantCulture)),
        ];
        var cost = new Cost(figures[0], figures[1], figures[2], figures[3]);
        Console.WriteLine(
            $"| {job} | {cost.Shots:N0} | {cost.CpuSeconds:F1} | {cost.Seconds:F1} | {cost.Megabytes:F0} |"
        );
        return cost;
    }

    private static string Quoted(string path) => $"'{path.Replace("'", "''", StringComparison.Ordinal)}'";

    private sealed record Cost(double Shots, double CpuSeconds, double Seconds, double Megabytes);
}

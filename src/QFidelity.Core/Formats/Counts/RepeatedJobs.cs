using MathNet.Numerics;

namespace QFidelity.Formats.Counts;

/// <summary>Finds a job that is given twice, which would narrow the interval on shots that were never taken.</summary>
internal sealed class RepeatedJobs(CountReading reading, int fileCount)
{
    /// <summary>Expected numbers of chance matches below which a match is an error, and a warning.</summary>
    private const double Evident = 1e-6,
        Suspect = 0.05;

    private readonly Dictionary<string, (string Path, CircuitCounts Circuit)> _jobs = [];
    private readonly Dictionary<int, List<(string Path, List<CircuitCounts> Circuits)>> _filesByHash = [];

    public static void CheckPaths(IEnumerable<string> paths)
    {
        var seen = new HashSet<string>(
            OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase
        );
        foreach (string path in paths.Where(File.Exists))
        {
            if (
                !seen.Add(
                    TextFile.Guard(path, () =>
                        File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true)?.FullName
                        ?? Path.GetFullPath(path)
                    )
                )
            )
                throw Twice($"{path} is given twice.");
        }
    }

    public void Check(string path, List<CircuitCounts> circuits)
    {
        foreach (var circuit in circuits)
        {
            if (circuit.Job is { } job && !_jobs.TryAdd(job, (path, circuit)) && Alike(_jobs[job].Circuit, circuit))
                throw Twice($"{path} holds the same job as {_jobs[job].Path}, so that job is given twice.");
        }

        // Ids that differ settle it: seeded simulators repeat their counts.
        if (fileCount > 1 && circuits.Exists(circuit => circuit.Job is null))
            CheckContent(path, circuits);
    }

    private void CheckContent(string path, List<CircuitCounts> circuits)
    {
        int hash = circuits
            .SelectMany(circuit => circuit.Counts)
            .Aggregate(0, (sum, entry) => sum + HashCode.Combine(entry.Key, entry.Value));
        if (!_filesByHash.TryGetValue(hash, out var earlier))
            _filesByHash[hash] = earlier = [];
        string? twin = earlier
            .Find(file =>
                file.Circuits.Count == circuits.Count && file.Circuits.Zip(circuits, Alike).All(alike => alike)
            )
            .Path;
        if (twin is null)
        {
            earlier.Add((path, circuits));
            return;
        }

        double matches = (fileCount - 1) * Math.Exp(circuits.Sum(LogChanceOfRepeat));
        if (matches * fileCount < Evident)
            throw Twice(
                $"{path} holds the same counts as {twin}, too many to match by chance, so one job is given twice.",
                " If a simulator repeated them, put the results in one file."
            );
        if (matches < Suspect || circuits[0].Setting is null)
            reading.WarnOnce(
                "twin",
                $"{path} holds the same counts as {twin}. Both are used; check that one is not a copy of the other."
            );
    }

    private static bool Alike(CircuitCounts first, CircuitCounts second) =>
        (first.Setting is not null || first.Tally.Label == second.Tally.Label)
        && first.Shots == second.Shots
        && first.Counts.All(entry => second.Counts.GetValueOrDefault(entry.Key) == entry.Value);

    /// <summary>
    /// No device gives these counts more often than the one with p = k/n does: n! times the product of p^k/k!.
    /// Stirling's formula takes over where the logarithms would cancel to noise.
    /// </summary>
    private static double LogChanceOfRepeat(CircuitCounts circuit)
    {
        static double Excess(long k) =>
            k == 0 ? 0
            : k < 1000 ? SpecialFunctions.FactorialLn((int)k) - k * Math.Log(k) + k
            : Math.Log(2 * Math.PI * k) / 2;
        return Excess(circuit.Shots) - circuit.Counts.Values.Sum(Excess);
    }

    private static QFidelityException Twice(string problem, string advice = "") =>
        new(ErrorId.InvalidCounts, $"{problem} Give each job's file once.{advice}");
}

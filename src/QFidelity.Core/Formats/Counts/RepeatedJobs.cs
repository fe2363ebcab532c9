namespace QFidelity.Formats.Counts;

/// <summary>Finds a job that is given twice, which would narrow the interval on shots that were never taken.</summary>
internal sealed class RepeatedJobs(CountReading reading, int fileCount)
{
    /// <summary>The expected number of chance matches below which a match is an error.</summary>
    private const double Evident = 1e-6;

    /// <summary>The same for a warning.</summary>
    private const double Suspect = 0.05;

    private readonly Dictionary<string, SeenJob> _jobs = [];
    private readonly Dictionary<int, List<SeenFile>> _filesByHash = [];

    public static void CheckPaths(IEnumerable<string> paths)
    {
        var seen = new HashSet<string>(
            OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase
        );
        foreach (string path in paths.Where(File.Exists))
        {
            string whole = Path.GetFullPath(path);
            string? linked = TextFile.Guard(path, () =>
                File.ResolveLinkTarget(whole, returnFinalTarget: true)?.FullName
            );
            if (!seen.Add(linked ?? whole))
                throw Twice($"{path} is given twice.");
        }
    }

    public void Check(string path, List<CircuitCounts> circuits)
    {
        foreach (CircuitCounts circuit in circuits)
        {
            if (circuit.Job is not { } job || _jobs.TryAdd(job, new SeenJob(path, circuit)))
                continue;
            if (Alike(_jobs[job].Circuit, circuit))
                throw Twice($"{path} holds the same job as {_jobs[job].Path}, so that job is given twice.");
        }

        // Ids that differ settle it: seeded simulators repeat their counts.
        if (fileCount > 1 && circuits.Exists(circuit => circuit.Job is null))
            CheckContent(path, circuits);
    }

    private void CheckContent(string path, List<CircuitCounts> circuits)
    {
        // A sum does not depend on the order of the outcomes.
        int hash = 0;
        foreach ((string outcome, long count) in circuits.SelectMany(circuit => circuit.Counts))
            hash += HashCode.Combine(outcome, count);

        if (!_filesByHash.TryGetValue(hash, out List<SeenFile>? earlier))
            _filesByHash[hash] = earlier = [];
        if (earlier.Find(file => file.HasCountsOf(circuits))?.Path is not { } twin)
        {
            earlier.Add(new SeenFile(path, circuits));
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

    private static double LogChanceOfRepeat(CircuitCounts circuit) => Logarithms.LargestChance(circuit.Counts.Values);

    private static QFidelityException Twice(string problem, string advice = "") =>
        new(ErrorId.InvalidCounts, $"{problem} Give each job's file once.{advice}");

    private sealed record SeenJob(string Path, CircuitCounts Circuit);

    private sealed record SeenFile(string Path, List<CircuitCounts> Circuits)
    {
        public bool HasCountsOf(List<CircuitCounts> others) =>
            Circuits.Count == others.Count && Circuits.Zip(others, Alike).All(isAlike => isAlike);
    }
}

namespace QFidelity.Simulation;

/// <summary>
/// Simulates a round on all cores, a stretch of settings at a time, so that few answers wait in memory.
/// </summary>
/// <param name="simulatorFor">The simulator of each setting.</param>
/// <param name="seed">The run's seed.</param>
/// <param name="work">Progress and cancellation.</param>
internal sealed class RoundSimulator(Func<Setting, Simulator> simulatorFor, long seed, Work work)
{
    private const double StretchSteps = 5e8;
    private const double StretchBits = 8e6;

    /// <summary>Below this, starting threads costs more than it saves.</summary>
    private const double ParallelSteps = 2e5;

    private readonly Dictionary<(Simulator Simulator, long Shots), double> _steps = [];

    public void Run(IReadOnlyList<Setting> settings, AnswerHandler answered)
    {
        CheckReach(settings);
        int done = 0;
        foreach (List<Setting> stretch in Stretches(settings))
        {
            if (done > 0)
                work.Progress("Simulating the device", (double)done / settings.Count);

            var answers = new IReadOnlyList<OutcomeCount>?[stretch.Count];
            if (stretch.Sum(Steps) >= ParallelSteps)
                work.InParallel(stretch.Count, null, index => answers[index] = Answer(stretch[index]));
            foreach (var (index, setting) in stretch.Indexed())
            {
                work.Check();
                answered(setting, answers[index] ?? Answer(setting));
            }

            done += stretch.Count;
        }
    }

    private IReadOnlyList<OutcomeCount> Answer(Setting setting)
    {
        var random = new SeededRandom(seed, RandomStream.Device, setting.Id);
        return simulatorFor(setting).Draw(setting.Key, setting.Shots, random, work);
    }

    /// <summary>
    /// A stretch ends when its answers fill their memory, or when it is long and has a setting for each core.
    /// </summary>
    private IEnumerable<List<Setting>> Stretches(IReadOnlyList<Setting> settings)
    {
        List<Setting> stretch = [];
        double steps = 0;
        double bits = 0;
        foreach (Setting setting in settings)
        {
            if (bits >= StretchBits || (steps >= StretchSteps && stretch.Count >= Environment.ProcessorCount))
            {
                yield return stretch;
                stretch = [];
                steps = bits = 0;
            }

            stretch.Add(setting);
            steps += Steps(setting);
            bits += simulatorFor(setting).AnswerBits(setting.Shots);
        }

        yield return stretch;
    }

    private void CheckReach(IReadOnlyList<Setting> settings)
    {
        double steps = settings.Sum(Steps);
        double shotsThatFit = settings.Sum(setting => (double)setting.Shots) * Limits.SimulatorSteps / steps;
        Limits.Check(
            steps,
            Limits.SimulatorSteps,
            "The arithmetic steps to simulate this round, whose shots cannot all be drawn at once,",
            Invariant($"About {shotsThatFit:G2} shots would fit. Ask for less precision.")
        );
    }

    /// <summary>Roughly the arithmetic of a setting. Refuses one whose answer could be too large.</summary>
    private double Steps(Setting setting)
    {
        Simulator simulator = simulatorFor(setting);
        if (_steps.TryGetValue((simulator, setting.Shots), out double known))
            return known;

        double shotsThatFit = Limits.SimulatedAnswerBits / simulator.AnswerBits(1) / simulator.Arrival;
        Limits.Check(
            simulator.AnswerBits(setting.Shots),
            Limits.SimulatedAnswerBits,
            $"The bits of the distinct outcomes that {setting} could give",
            Invariant($"At most {shotsThatFit:N0} shots of one setting would fit.")
        );
        return _steps[(simulator, setting.Shots)] = simulator.Steps(setting.Shots);
    }
}

namespace QFidelity.Simulation;

/// <summary>
/// Simulates a round on all cores, a stretch of settings at a time, so that few answers wait in memory.
/// </summary>
internal static class RoundSimulator
{
    private const double StretchSteps = 5e8;
    private const double StretchBits = 8e6;

    /// <summary>Below this, starting threads costs more than it saves.</summary>
    private const double ParallelSteps = 2e5;

    public static void Run(
        IReadOnlyList<Setting> settings,
        Func<Setting, Simulator> simulator,
        long seed,
        AnswerHandler answered,
        Work work
    )
    {
        Dictionary<(Simulator, long), double> known = [];
        double[] steps =
        [
            .. settings.Select(setting =>
            {
                var key = (Simulator: simulator(setting), setting.Shots);
                return known.TryGetValue(key, out double cost) ? cost : known[key] = Checked(key.Simulator, setting);
            }),
        ];
        Limits.Check(
            steps.Sum(),
            Limits.SimulatorSteps,
            "The arithmetic steps to simulate this round, whose shots cannot all be drawn at once,",
            Invariant(
                $"About {settings.Sum(setting => (double)setting.Shots) * Limits.SimulatorSteps / steps.Sum():G2} "
                    + $"shots would fit. Ask for less precision."
            )
        );

        for (int first = 0, end = 0; first < settings.Count; first = end)
        {
            double stretch = 0;
            for (
                double bits = 0;
                end < settings.Count
                    && bits < StretchBits
                    && (stretch < StretchSteps || end - first < Environment.ProcessorCount);
                end++
            )
                (stretch, bits) = (
                    stretch + steps[end],
                    bits + simulator(settings[end]).AnswerBits(settings[end].Shots)
                );

            if (first > 0)
                work.Progress("Simulating the device", (double)first / settings.Count);
            var answers = new IReadOnlyList<OutcomeCount>[end - first];
            void Answer(int index)
            {
                Setting setting = settings[first + index];
                answers[index] = simulator(setting)
                    .Draw(
                        setting.Key.Preparation,
                        setting.Shots,
                        new SeededRandom(seed, RandomStream.Device, setting.Id),
                        work
                    );
            }

            if (stretch >= ParallelSteps)
                work.InParallel(answers.Length, null, Answer);
            for (int index = 0; index < answers.Length; index++)
            {
                work.Check();
                if (stretch < ParallelSteps)
                    Answer(index);
                answered(settings[first + index], answers[index]);
            }
        }
    }

    private static double Checked(Simulator simulator, Setting setting)
    {
        Limits.Check(
            simulator.AnswerBits(setting.Shots),
            Limits.SimulatedAnswerBits,
            $"The bits of the distinct outcomes that {setting} could give",
            Invariant(
                $"At most {Limits.SimulatedAnswerBits / simulator.AnswerBits(1):N0} shots of one setting would fit."
            )
        );
        return simulator.Steps(setting.Shots);
    }
}

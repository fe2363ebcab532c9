namespace QFidelity.Runs;

/// <summary>
/// Runs that can be resumed. A run is a function of its seed and its answers, so it resumes by starting again on a
/// device that gives the recorded answers first.
/// </summary>
internal static class Checkpointing
{
    /// <summary>
    /// <see cref="Estimator.Run"/>, with a checkpoint if a path is given. The options' own seed is replaced.
    /// </summary>
    public static FidelityEstimate Estimate(
        Pvm target,
        Device device,
        PlanOptions options,
        PreparationError error,
        double? threshold,
        long? seed,
        string? path,
        Work work
    )
    {
        return Run(
            device,
            seed,
            path,
            Identity,
            (recording, chosen) =>
                Estimator.Run(target, recording, options with { Seed = chosen }, error, threshold, work),
            work
        );

        IEnumerable<(string, string)> Identity() =>
            [
                ("target", TargetJson.Fingerprint(target)),
                ("Protocol", options.Protocol.ToString()),
                ("Confidence", Invariant($"{options.Accuracy.Confidence}")),
                .. Estimator.Describe(options, threshold),
                .. error.IsNone
                    ? []
                    : new[]
                    {
                        ("PreparationError", string.Join(",", error.Chances.Select(chance => Invariant($"{chance}")))),
                    },
            ];
    }

    /// <summary>Runs a plan's settings. Without a seed, a simulator's is new at every run.</summary>
    public static CountSet Execute(FidelityPlan plan, Device device, long? seed, string? path, Work work)
    {
        device.CheckFits(plan.Pvm);
        return Run(
            device,
            seed,
            path,
            Identity,
            (recording, chosen) => Estimator.Ask(recording, plan.Settings, chosen, work),
            work
        );

        IEnumerable<(string, string)> Identity() =>
            [
                ("target", TargetJson.Fingerprint(plan.Pvm)),
                (
                    "plan",
                    Digest.Of(
                        string.Concat(
                            plan.Settings.Select(setting => Invariant($"{setting.Preparation} {setting.Shots}\n"))
                        )
                    )
                ),
            ];
    }

    private static T Run<T>(
        Device device,
        long? seed,
        string? path,
        Func<IEnumerable<(string, string)>> identity,
        Func<Device, long, T> run,
        Work work
    )
    {
        if (path is null)
            return run(device, seed ?? SeededRandom.NewSeed());

        string kind = device is SimulatedDevice simulated
            ? $"simulated "
                + $"{Digest.Of(TargetJson.Fingerprint(simulated.SimulatedTarget) + DeviceJson.Write(simulated)["noise"]!.ToJsonString())}"
            : "hardware";
        using var file = new CheckpointFile(
            path,
            [.. identity(), ("device", kind), (nameof(BitOrder), device.ReportedOrder.ToString())],
            seed,
            work
        );
        T result = run(new RecordingDevice(device, file), file.Seed);
        if (!file.HasWritten)
            work.Warn(
                $"The checkpoint {path} already held this whole run, so no new shot was taken. "
                    + $"Delete it, or give another path, to measure again."
            );
        return result;
    }

    private sealed class RecordingDevice(Device inner, CheckpointFile file) : Device(inner.Qubits)
    {
        internal override Pvm? SimulatedTarget => inner.SimulatedTarget;

        internal override void CheckFits(Pvm target) => inner.CheckFits(target);

        internal override void Run(
            IReadOnlyList<Setting> settings,
            long seed,
            Action<Setting, IReadOnlyList<(string Outcome, long Shots)>> answered,
            Work work
        )
        {
            var answers = settings.ToDictionary(
                setting => setting,
                IReadOnlyList<(string, long)>? (setting) => file.Find(setting, work)
            );
            Setting[] open = [.. settings.Where(setting => answers[setting] is null)];
            int next = 0;
            if (open.Length > 0)
            {
                file.Open();
                inner.Run(
                    open,
                    seed,
                    (setting, answer) =>
                    {
                        file.Record(setting, answers[setting] = answer);
                        HandOver();
                    },
                    work
                );
            }

            HandOver();

            void HandOver()
            {
                for (; next < settings.Count && answers[settings[next]] is { } answer; next++)
                    answered(settings[next], answer);
            }
        }
    }
}

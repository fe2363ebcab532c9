namespace QFidelity.Runs;

/// <summary>
/// Everything that a run decides, and every answer that it gets, passes through its journal. This one keeps nothing.
/// A <see cref="CheckpointJournal"/> writes it all down, and hands back what an interrupted run had written.
/// </summary>
internal class Journal(long? seed) : IDisposable
{
    public long Seed { get; } = seed ?? SeededRandom.NewSeed();

    /// <summary>
    /// Whether the run must decide just as the first release did, to meet the answers in a checkpoint of version 1.
    /// </summary>
    public virtual bool IsVersion1 => false;

    /// <summary>Whether an earlier run went on from here.</summary>
    public virtual bool HasRecordedBatch => false;

    public virtual RunTerms Terms(Func<RunTerms> decide) => decide();

    public virtual Batch Batch(RunRequest request, Func<Batch> decide, Work work) => decide();

    public virtual FidelityPlan Plan(Func<FidelityPlan> decide, Work work) => decide();

    /// <summary>Runs one round of settings and adds up the answers.</summary>
    public CountSet Ask(Device device, IReadOnlyList<Setting> settings, Work work)
    {
        var counts = new CountSet();
        bool hasPasses = settings[^1].Pass > 1;
        int answered = 0;
        Run(device, settings, Add, work);
        return counts;

        void Add(Setting setting, IReadOnlyList<OutcomeCount> answer)
        {
            work.Progress("Running the settings", (double)++answered / settings.Count);
            counts.Add(setting.Key, answer, hasPasses ? setting.Pass : null);
        }
    }

    /// <summary>Called once the run has ended well.</summary>
    public virtual void Finish(Work work) { }

    public virtual void Dispose() { }

    protected virtual void Run(Device device, IReadOnlyList<Setting> settings, AnswerHandler answered, Work work) =>
        device.Run(settings, Seed, answered, work);
}

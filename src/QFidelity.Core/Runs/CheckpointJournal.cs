namespace QFidelity.Runs;

/// <summary>
/// A journal on disk. A run that resumes takes its decisions and answers from the file for as long as it has any, and
/// then adds to it. A file of version 1 holds answers alone, so its run decides everything again, and must come to the
/// same settings.
/// </summary>
internal sealed class CheckpointJournal : Journal
{
    private readonly CheckpointFile _file;
    private readonly BatchJson _batches = new();

    public CheckpointJournal(string path, CheckpointIdentity identity, long? seed, Work work)
        : this(new CheckpointFile(path, identity, seed, work)) { }

    private CheckpointJournal(CheckpointFile file)
        : base(file.Seed) => _file = file;

    public override bool IsVersion1 => _file.Version == 1;

    public override bool HasRecordedBatch => _file.NextIs("batch");

    public override RunTerms Terms(Func<RunTerms> decide) =>
        _file.Decision("terms", decide, RunTermsJson.Write, RunTermsJson.Read);

    public override Batch Batch(RunRequest request, Func<Batch> decide, Work work) =>
        _file.Decision("batch", decide, _batches.Write, json =>
            _batches.Read(json, request.Target, request.Error, work)
        );

    public override FidelityPlan Plan(Func<FidelityPlan> decide, Work work) =>
        _file.Decision("plan", decide, plan => PlanJson.Write(plan, work), json => PlanJson.Read(json, work));

    public override void Finish(Work work)
    {
        _file.CheckAllRead();
        if (!_file.HasWritten)
        {
            work.Warn(
                $"The checkpoint {_file.Path} already held this whole run, so no new shot was taken. "
                    + $"Delete it, or give another path, to measure again."
            );
        }
    }

    public override void Dispose()
    {
        _file.Dispose();
        base.Dispose();
    }

    /// <summary>Answers are handed over in the order of the settings, whichever of them were on record.</summary>
    protected override void Run(Device device, IReadOnlyList<Setting> settings, AnswerHandler answered, Work work)
    {
        Dictionary<int, IReadOnlyList<OutcomeCount>> waiting = _file.RecordedAnswers(settings, work);
        Setting[] open = [.. settings.Where(setting => !waiting.ContainsKey(setting.Id))];
        int next = 0;

        if (open.Length > 0)
        {
            _file.Open();
            device.Run(open, Seed, Record, work);
        }

        HandOver();

        void Record(Setting setting, IReadOnlyList<OutcomeCount> answer)
        {
            _file.Record(setting, answer);
            waiting[setting.Id] = answer;
            HandOver();
        }

        void HandOver()
        {
            while (next < settings.Count && waiting.Remove(settings[next].Id, out var answer))
                answered(settings[next++], answer);
        }
    }
}

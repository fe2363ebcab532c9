namespace QFidelity.Runs;

/// <summary>
/// Matches what one call of a script returned to the settings that it was given: by name where answers have one, and
/// else by position. Good answers are kept even if others are bad, but none is kept where there is a sign that it
/// stands in another's place.
/// </summary>
internal sealed class AnswerMatcher(IReadOnlyList<Setting> asked, BitOrder order)
{
    private const string HowToName =
        "To give answers in any order, name their settings: @{ Setting = $setting; Counts = @{ '00' = 48; "
        + "'11' = 52 } }.";

    private readonly List<MatchedAnswer> _kept = [];

    /// <summary>In the order of their settings.</summary>
    public IEnumerable<MatchedAnswer> Kept => _kept.OrderBy(answer => answer.Setting.Id);

    /// <summary>The first thing that was wrong, or null if every setting has its answer.</summary>
    public QFidelityException? Problem { get; private set; }

    /// <summary>Whether good answers were dropped because their order is in doubt.</summary>
    public bool IsOrderInDoubt { get; private set; }

    /// <param name="output">The answers in the order given, with a null for each $null among them.</param>
    /// <param name="wasCutShort">Whether the script ended with an error.</param>
    /// <param name="nothing">What to call the output in a message if it holds no answer.</param>
    public void Match(IReadOnlyList<GivenAnswer?> output, bool wasCutShort, string nothing)
    {
        GivenAnswer[] answers = [.. output.OfType<GivenAnswer>()];
        if (answers.Any(answer => answer.IsNamed))
            MatchByName(answers);
        else if (answers.Length == asked.Count || (wasCutShort && answers.Length < asked.Count))
            MatchByPosition(answers, wasCutShort);
        else if (output.Count == asked.Count && answers.Length > 0)
            MatchByPosition(output, wasCutShort);
        else
            Problem = Miscounted(answers.Length, nothing);
    }

    private void MatchByName(GivenAnswer[] answers)
    {
        var byId = asked.ToDictionary(setting => (long)setting.Id);
        var byPreparation = asked.ToLookup(setting => setting.Key.Preparation);
        HashSet<Setting> answered = [];

        // Ids go first, so that an answer which gives only its preparation cannot take the setting of one that gives
        // its id.
        foreach (GivenAnswer answer in answers.OrderBy(answer => answer.Id is null))
        {
            IEnumerable<Setting> candidates = answer switch
            {
                { Id: long id } => byId.TryGetValue(id, out Setting? setting) ? [setting] : [],
                { Key: { } key } => byPreparation[key.Preparation],
                _ => [],
            };
            Setting[] named = [.. candidates.Where(answer.Names)];
            Setting? free = named.Except(answered).OrderBy(setting => setting.Shots != answer.Total).FirstOrDefault();

            if (free is null)
            {
                // Of two answers to one setting, nobody knows which is right.
                _kept.RemoveAll(kept => named.Contains(kept.Setting));
                Problem ??= Unplaced(answer, named);
                continue;
            }

            answered.Add(free);
            Keep(free, answer);
        }

        foreach (Setting setting in asked.Except(answered).Take(1))
            Problem ??= Unanswered(setting);
    }

    private void MatchByPosition(IReadOnlyList<GivenAnswer?> answers, bool wasCutShort)
    {
        foreach (var (setting, answer) in asked.Zip(answers))
        {
            if (answer is null)
                Problem ??= Unanswered(setting);
            else
                Keep(setting, answer);
        }

        bool isIncomplete = Problem is not null || (wasCutShort && answers.Count < asked.Count);
        IsOrderInDoubt =
            isIncomplete && _kept.Count > 0 && (HasAnothersTotal(answers) || AnswerOrder.LooksShifted(asked, _kept));
        if (!IsOrderInDoubt)
            return;

        _kept.Clear();
        const string Doubt = "The answers seem to be out of order, or one was skipped, so none of this batch is kept.";
        Problem = new QFidelityException(
            Problem?.Id ?? ErrorId.InvalidCounts,
            $"{Problem?.Message} {Doubt} {HowToName}".TrimStart()
        );
    }

    /// <summary>
    /// Whether an answer has the wrong number of shots for its place, and the right number for another.
    /// </summary>
    private bool HasAnothersTotal(IReadOnlyList<GivenAnswer?> answers)
    {
        var totals = asked.Select(setting => (double)setting.Shots).ToHashSet();
        return asked
            .Zip(answers)
            .Any(pair => pair.Second?.Total is double total && total != pair.First.Shots && totals.Contains(total));
    }

    private void Keep(Setting setting, GivenAnswer answer)
    {
        try
        {
            _kept.Add(new MatchedAnswer(setting, CountRows.Answer(setting, answer.Counts, order, Work.Silent)));
        }
        catch (QFidelityException bad)
        {
            const string Hint =
                "The block's one argument is the setting: start it with param($Setting), and read $Setting.Shots.";
            bool hasNullCount = answer.Counts.Any(entry => entry.Shots is null);
            Problem ??= hasNullCount ? new QFidelityException(bad.Id, $"{bad.Message} {Hint}", bad) : bad;
        }
    }

    private static QFidelityException Unanswered(Setting setting) =>
        new(
            ErrorId.IncompleteCounts,
            $"The script block returned no answer for {setting}. Return one for each setting."
        );

    private static QFidelityException Unplaced(GivenAnswer answer, Setting[] named)
    {
        string name = Invariant($"{(answer.Id is null ? "" : "setting ")}{answer.Id} {answer.Key}").Trim();
        string problem =
            !answer.IsNamed ? "an answer that names no setting, among others that do"
            : named.Length == 0 ? $"an answer for {Excerpt.Of(name)}, which it was not asked for"
            : $"more than one answer for {named[0]}";
        return new QFidelityException(
            ErrorId.InvalidCounts,
            $"The script block returned {problem}. Return one answer for each setting."
        );
    }

    /// <summary>
    /// Too few answers are a start that was cut short only if the block failed. Otherwise nobody knows which is whose.
    /// </summary>
    private QFidelityException Miscounted(int answers, string nothing)
    {
        string subject =
            asked.Count == 1 ? asked[0].ToString() : Invariant($"the {asked.Count} settings from {asked[0]} on");
        string found = answers > 0 ? Invariant($"{answers} hashtable(s)") : nothing;
        return new QFidelityException(
            answers < asked.Count ? ErrorId.IncompleteCounts : ErrorId.InvalidCounts,
            $"The script block returned {found} for {subject}. Return one hashtable from outcome to count for each "
                + $"setting, such as @{{ '00' = 48; '11' = 52 }}.{(asked.Count > 1 ? " " + HowToName : "")}"
        );
    }
}

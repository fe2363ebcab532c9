namespace QFidelity.Planning;

/// <summary>How a fixed plan's counts become an estimate.</summary>
internal abstract record Scoring
{
    /// <summary>
    /// Scores that rank the answers to one setting, uncorrected and in no particular unit. They serve to compare its
    /// passes.
    /// </summary>
    public abstract Func<SettingKey, Scorer> Ranking(Pvm target, SeededRandom random, Work work);
}

/// <summary>Every preparation of a table is run, so the shots are the independent units.</summary>
/// <param name="Design">The table.</param>
/// <param name="Noise">The noise of the model device that the stakes are set for.</param>
internal sealed record TableScoring(TableDesign Design, double Noise) : Scoring
{
    public override Func<SettingKey, Scorer> Ranking(Pvm target, SeededRandom random, Work work) =>
        key => Design.ScorerFor(key, random, work);
}

/// <summary>Preparations are drawn from a design, so the draws are the independent units.</summary>
/// <param name="Design">The design.</param>
/// <param name="Noise">The noise of the model device that the stakes are set for.</param>
/// <param name="Draws">Each preparation once, and how often it was drawn.</param>
internal sealed record DrawScoring(Design Design, double Noise, IReadOnlyList<Draw> Draws) : Scoring
{
    /// <summary>
    /// Whether nothing was drawn after all: every setting is run, and the draws only say their chances. The shots are
    /// then the independent units.
    /// </summary>
    public bool IsEverySetting { get; init; }

    /// <summary>
    /// The independent draws that each setting's counts stand for. Where every setting is run, they are the most that
    /// keep the chances in proportion and give each draw a shot.
    /// </summary>
    public Dictionary<SettingKey, double> Worth(CountSet counts)
    {
        double scale = IsEverySetting ? Draws.Min(draw => (double)counts.ShotsOf(draw.Key) / draw.Count) : 1;
        return Draws.ToDictionary(draw => draw.Key, draw => scale * draw.Count);
    }

    public override Func<SettingKey, Scorer> Ranking(Pvm target, SeededRandom random, Work work) =>
        key => Design.ScorerFor(key, random, work);
}

/// <summary>A paper protocol's draws, merged by preparation.</summary>
/// <param name="Protocol">The protocol.</param>
/// <param name="Accuracy">
/// What its draws and shots were sized for. Null where too few settings were allowed for that: each draw then has one
/// preparation.
/// </param>
/// <param name="Shares">What each term takes from each preparation.</param>
internal sealed record PaperScoring(PaperProtocol Protocol, Accuracy? Accuracy, IReadOnlyList<Share> Shares) : Scoring
{
    public override Func<SettingKey, Scorer> Ranking(Pvm target, SeededRandom random, Work work) =>
        key => IdealAnswers.Ranking(target, key, work);

    /// <summary>
    /// Each preparation once, with the shots that all its terms count on. Each of those shots drew it.
    /// </summary>
    public List<Draw> Required(Work work) =>
        Draw.Merge(Shares.Select(share => new Draw(share.Preparation, share.Shots)), work);
}

/// <summary>The shots of one term that fall on one preparation.</summary>
/// <param name="Preparation">The preparation.</param>
/// <param name="Term">The term.</param>
/// <param name="Shots">How many shots the protocol's guarantee counts on.</param>
/// <param name="Weight">Their share of the estimate. A plan's weights sum to 1.</param>
internal sealed record Share(Preparation Preparation, Term Term, long Shots, double Weight);

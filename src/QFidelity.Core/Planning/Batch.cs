namespace QFidelity.Planning;

/// <summary>All that a live run decides about one round trip to the device, before it sees the answers.</summary>
/// <param name="Design">What made the draws, and will score them.</param>
/// <param name="Draws">Each setting once, in the order drawn.</param>
/// <param name="Settings">The same in running order, with their ids and shots.</param>
/// <param name="Stakes">The bets on their scores.</param>
/// <param name="RandomState">Where the run's random stream stood once all this was drawn.</param>
internal sealed record Batch(
    Design Design,
    IReadOnlyList<Draw> Draws,
    IReadOnlyList<Setting> Settings,
    Stakes Stakes,
    long RandomState
)
{
    public long DrawCount => Draws.Sum(draw => draw.Count);

    public ScoreTally Score(CountSet counts, long seed, Work work) =>
        DrawScores.Tally(Design, Design.Answered(Draws, counts), counts, seed, firstIndex: Settings[0].Id - 1, work);
}

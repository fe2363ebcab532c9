namespace QFidelity.Statistics;

/// <summary>What the stakes of one batch of a live run aim at. All of it comes from earlier batches.</summary>
/// <param name="Horizon">The draws of the whole run by which the wealth should reach its goal.</param>
/// <param name="Mean">The forecast mean of a score.</param>
/// <param name="Variance">Its forecast variance.</param>
/// <param name="Skew">
/// Its third central moment over its variance: about the size and sign of its rare large deviations.
/// </param>
internal sealed record Aim(double Horizon, double Mean, double Variance, double Skew)
{
    /// <summary>
    /// This share of the horizon is always taken to lie ahead, so that a run which passes it has wealth left.
    /// </summary>
    private const double LeastAhead = 0.01;

    /// <summary>About this many blocks make up a run.</summary>
    private const double Blocks = 100;

    /// <summary>The share of the skew by which a stake is damped.</summary>
    private const double Caution = 0.7;

    /// <summary>Up to the horizon, no stake is bolder than this many times Kelly's.</summary>
    private const double BoldestOverKelly = 2.6;

    /// <summary>Divides a batch into blocks that shrink as the horizon nears, and grow again beyond it.</summary>
    /// <param name="done">The draws before the batch.</param>
    /// <param name="size">The draws in it.</param>
    public long[] Edges(double done, long size)
    {
        List<long> edges = [0];
        while (edges[^1] < size)
        {
            double reached = done + edges[^1];
            double block = Math.Max(2 * Math.Sqrt(Ahead(reached) * Horizon) / Blocks, 0.05 * (reached - Horizon));
            edges.Add((long)Math.Min(size, edges[^1] + Math.Ceiling(block)));
        }

        return [.. edges];
    }

    /// <summary>The stake on the block that follows so many draws, against candidates that are too low.</summary>
    public Stake Below(Bet kelly, double done) => new(Cap(kelly, done), Pace(done), Caution * Math.Max(0, -Skew));

    /// <summary>The same against candidates that are too high.</summary>
    public Stake Above(Bet kelly, double done) => new(Cap(kelly, done), Pace(done), Caution * Math.Max(0, Skew));

    /// <summary>
    /// Stakes above twice Kelly's lose in the long run, so the cap falls to Kelly's once the horizon has passed.
    /// </summary>
    private Bet Cap(Bet kelly, double done) =>
        kelly.Times(Math.Clamp(BoldestOverKelly - 2 * (done / Horizon - 1), 1, BoldestOverKelly));

    private double Pace(double done) => 1 / Math.Sqrt(Variance * Ahead(done));

    private double Ahead(double done) => Math.Max(0, Horizon - done) + LeastAhead * Horizon;
}

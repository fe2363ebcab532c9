namespace QFidelity.Simulation;

/// <summary>
/// A simulated device's true figures. Each is null where it is out of reach, and never an approximation.
/// </summary>
/// <param name="Fidelity">Given an announcement.</param>
/// <param name="SuccessProbability">The chance of an announcement, on a random input.</param>
internal sealed record ExactFigures(double? Fidelity, double? SuccessProbability)
{
    /// <summary>The announced outcomes times the work on each.</summary>
    private const double MostWork = 1 << 28;

    /// <summary>A chance below this is what rounding left of zero.</summary>
    private const double Never = 1e-14;

    /// <param name="simulator">The device, without errors of preparation or of the final readout.</param>
    /// <param name="announced">The outcomes that count, or null where every shot that arrives does.</param>
    /// <param name="work">Cancellation.</param>
    public static ExactFigures Of(Simulator simulator, IReadOnlyCollection<Outcome>? announced, Work work)
    {
        if (announced is null)
            return new ExactFigures(
                Clamped(Total(simulator, (engine, isBlind) => engine.Fidelity(isBlind, work))),
                simulator.Arrival
            );

        double listing = simulator.Engines.Sum(engine =>
            engine is TableEngine ? 1 : Math.ScaleB(engine.Piece.Width, engine.Piece.Width)
        );
        if (announced.Count * listing > MostWork)
            return new ExactFigures(null, null);

        double? right = 0;
        double? given = 0;
        foreach (Outcome outcome in announced)
        {
            OutcomeRates? Rates(Engine engine, bool isBlind) =>
                engine.Rates(outcome.Select(engine.Piece.Place.Bits), isBlind, work);
            right += Total(simulator, (engine, isBlind) => Rates(engine, isBlind)?.Right);
            given += Total(simulator, (engine, isBlind) => Rates(engine, isBlind)?.Given);
        }

        return new ExactFigures(given < Never ? null : Clamped(right / given), Clamped(simulator.Arrival * given));
    }

    /// <summary>
    /// (1 − p) Π f_i + p Π g_i over the pieces, where g is the figure once every input is replaced by I/d.
    /// </summary>
    private static double? Total(Simulator simulator, Func<Engine, bool, double?> figure)
    {
        return Product(1 - simulator.Depolarizing, isBlind: false) + Product(simulator.Depolarizing, isBlind: true);

        double? Product(double weight, bool isBlind)
        {
            double? product = weight;
            foreach (Engine engine in simulator.Engines.TakeWhile(_ => product is not (null or 0)))
                product *= figure(engine, isBlind);
            return product;
        }
    }

    private static double? Clamped(double? chance) => chance is { } known ? Math.Clamp(known, 0, 1) : null;
}

namespace QFidelity.Statistics;

/// <summary>The two bets on a batch, fixed before any of its scores is seen.</summary>
/// <param name="Below">Wins against candidates that are too low.</param>
/// <param name="Above">Wins against candidates that are too high.</param>
/// <param name="Aim">
/// If given, the batch is dealt into blocks, and most of the wealth is bet with aimed stakes in their place.
/// </param>
internal readonly record struct Stakes(Bet Below, Bet Above, Aim? Aim = null);

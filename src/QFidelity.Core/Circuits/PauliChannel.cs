namespace QFidelity.Circuits;

/// <summary>One way in which a <see cref="PauliChannel"/> can strike.</summary>
/// <param name="Letters">I, X, Y or Z for each qubit of the channel, not all I.</param>
/// <param name="Chance">Above 0.</param>
internal sealed record PauliError(string Letters, double Chance);

/// <summary>
/// Noise that applies at most one of its errors, each with its own chance. Immutable, and shared between instructions.
/// </summary>
internal sealed class PauliChannel
{
    /// <summary>Errors that cannot happen or do nothing are left out, and equal ones are merged.</summary>
    public PauliChannel(IEnumerable<PauliError> errors)
    {
        Errors =
        [
            .. errors
                .Where(error => error.Chance > 0 && error.Letters.AsSpan().ContainsAnyExcept('I'))
                .GroupBy(error => error.Letters, error => error.Chance)
                .Select(chances => new PauliError(chances.Key, chances.Sum())),
        ];
        Chance = Math.Min(1, Errors.Sum(error => error.Chance));
    }

    /// <summary>They exclude each other.</summary>
    public IReadOnlyList<PauliError> Errors { get; }

    /// <summary>The chance that one of the errors happens.</summary>
    public double Chance { get; }

    /// <summary>What the channel does to some of its qubits, given by their places in it.</summary>
    public PauliChannel Within(IReadOnlyList<int> places) =>
        new(Errors.Select(error => error with { Letters = string.Concat(places.Select(at => error.Letters[at])) }));
}

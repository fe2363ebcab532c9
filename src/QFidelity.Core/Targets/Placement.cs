namespace QFidelity.Targets;

/// <summary>Where a piece sits in a whole target. Each list is ascending.</summary>
/// <param name="Inputs">For each of its inputs, the target's qubit.</param>
/// <param name="Outputs">For each of its outputs, the target's. Empty unless the target keeps its state.</param>
/// <param name="Bits">For each of its outcome bits, the target's.</param>
internal sealed record Placement(int[] Inputs, int[] Outputs, int[] Bits)
{
    /// <summary>The setting of a whole, from those of the pieces in these places.</summary>
    public static SettingKey Combine(IReadOnlyList<SettingKey> keys, IReadOnlyList<Placement> places)
    {
        var preparation = Preparation.Combine(
            [.. keys.Select(key => key.Preparation)],
            [.. places.Select(place => place.Inputs)]
        );
        if (keys[0].Readout is null)
            return preparation;

        var axes = new PauliString(places.Sum(place => place.Outputs.Length));
        foreach ((SettingKey key, Placement place) in keys.Zip(places))
        {
            Algebra.Bits.Place(key.Readout!.Axes.X, place.Outputs, axes.X);
            Algebra.Bits.Place(key.Readout.Axes.Z, place.Outputs, axes.Z);
        }

        return new SettingKey(preparation, new Readout(axes));
    }

    public SettingKey KeyOf(SettingKey whole) =>
        new(
            whole.Preparation.Select(Inputs),
            whole.Readout is { } readout ? new Readout(readout.Axes.Within(Outputs)) : null
        );

    public Outcome OutcomeOf(Outcome whole) =>
        whole.IsLost ? whole : new Outcome(whole.Bits.Select(Bits), whole.Final.Select(Outputs));
}

namespace QFidelity;

/// <summary>
/// How often one preparation gave one outcome. In PowerShell, counts that need them also have a Readout, Final,
/// Exposure, Pass or OutcomeName.
/// </summary>
/// <param name="Preparation">
/// An axis and a sign per qubit, such as X+Z-; or psi:01 for one of the target's own states.
/// </param>
/// <param name="Outcome">A bit string, bit 0 leftmost; or lost, where the device announced nothing.</param>
/// <param name="Shots">The number of times.</param>
public sealed record CountRow(string Preparation, string Outcome, long Shots)
{
    /// <summary>
    /// For a measurement that keeps the state, the axis along which each output was read, such as XZ.
    /// </summary>
    internal string? Readout { get; init; }

    /// <summary>The bits that the outputs read along those axes, 0 for the eigenvalue +1.</summary>
    internal string? Final { get; init; }

    /// <summary>
    /// For counts of events, the whole time or effort that this preparation was given. All its rows carry the same
    /// value.
    /// </summary>
    internal double? Exposure { get; init; }

    /// <summary>
    /// For a plan that visits its preparations several times, the visit that gave these shots, from 1.
    /// </summary>
    internal int? Pass { get; init; }

    /// <summary>
    /// The Bell state that a table gave as the outcome, such as Psi+. Outcome then holds its bits in New-Pvm Bell, and
    /// Measure-Fidelity goes by the name.
    /// </summary>
    internal string? OutcomeName { get; init; }

    internal static CountRow Of(SettingKey key, OutcomeCount count)
    {
        Experiments.Outcome outcome = count.Outcome;
        string bits = outcome.IsLost ? Experiments.Outcome.LostText : outcome.Bits.ToString();
        return new CountRow(key.Preparation.ToString(), bits, count.Shots)
        {
            Readout = key.Readout?.ToString(),
            Final = key.Readout is null || outcome.IsLost ? null : outcome.Final.ToString(),
        };
    }

    /// <summary>The setting of a row in canonical form.</summary>
    internal SettingKey ParseKey() =>
        new(Experiments.Preparation.Parse(Preparation), Readout is null ? null : Experiments.Readout.Parse(Readout));

    /// <summary>The outcome of a row in canonical form.</summary>
    internal Outcome ParseOutcome() => Experiments.Outcome.Parse(Final is null ? Outcome : $"{Outcome} {Final}");
}

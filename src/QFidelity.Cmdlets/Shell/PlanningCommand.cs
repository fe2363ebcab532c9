namespace QFidelity.Cmdlets;

/// <summary>The base of the cmdlets that choose settings.</summary>
public abstract class PlanningCommand : AccuracyCommand
{
    private protected PlanningCommand() { }

    /// <summary>Optimized (the default), or the paper's Efficient, Direct or Global.</summary>
    [Parameter]
    [Choice]
    public Protocol Protocol { get; set; }

    /// <summary>
    /// Makes the random choices repeat exactly. Without it one is chosen, and recorded in the result.
    /// </summary>
    [Parameter]
    [InvariantNumber]
    public long? Seed { get; set; }

    /// <summary>
    /// The most shots to spend: by default ten million, and no practical limit on a simulated device. A fixed plan
    /// above it is refused before the first shot; a run that stops by itself ends there, and warns.
    /// </summary>
    [Parameter]
    [InvariantNumber]
    public long? MaxShots { get; set; }

    /// <summary>
    /// The most settings in a plan, or the most different preparations in a run. The interval stays valid, but may be
    /// wider than asked for.
    /// </summary>
    [Parameter]
    [InvariantNumber]
    public int? MaxSettings { get; set; }

    /// <summary>
    /// Spends a share of the shots on the preparations that the fidelity does not need, so that Get-ErrorBudget can
    /// tell its causes apart. It is for the Optimized protocol, on blocks of up to three qubits.
    /// </summary>
    [Parameter]
    public SwitchParameter Complete { get; set; }

    /// <summary>
    /// The shots to spend, in place of a precision. They go into one fixed plan, which gives the narrowest interval for
    /// them.
    /// </summary>
    [Parameter]
    [InvariantNumber]
    public long? Shots { get; set; }

    private protected override void Begin()
    {
        if (Shots is not null && (Precision ?? Epsilon) is not null)
        {
            throw new QFidelityException(
                ErrorId.InvalidArgument,
                "The shots decide the precision, so give either -Shots or -Precision (or -Epsilon), not both."
            );
        }
    }

    /// <summary>Whether -Complete was given. It is refused beside a protocol that fixes its own preparations.</summary>
    private protected bool IsComplete()
    {
        if (Complete && Protocol != Protocol.Optimized)
        {
            throw new QFidelityException(
                ErrorId.InvalidArgument,
                $"-Complete adds preparations to the Optimized protocol, and {Protocol} fixes its own. "
                    + $"Leave out -Complete or -Protocol."
            );
        }

        return Complete;
    }
}

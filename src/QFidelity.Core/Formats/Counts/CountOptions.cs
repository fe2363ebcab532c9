namespace QFidelity.Formats.Counts;

/// <summary>What a file of counts may not say for itself.</summary>
internal sealed record CountOptions
{
    /// <summary>The order of keys in a table or a bare dictionary.</summary>
    public BitOrder? BitOrder { get; init; }

    /// <summary>The format; null to recognise it by shape.</summary>
    public CountFormat? Format { get; init; }

    /// <summary>The shots behind each set of probabilities. It overrides the settings' shots.</summary>
    public long? Shots { get; init; }

    /// <summary>Which patterns of detectors in a table announce which outcome.</summary>
    public OutcomeMap? OutcomeMap { get; init; }

    /// <summary>The sheets of a workbook to read; null for the only one that holds counts.</summary>
    public IReadOnlyList<string>? Worksheets { get; init; }

    /// <summary>What each circuit prepared, in running order. A preparation may recur.</summary>
    public IReadOnlyList<ExpectedCircuit>? Settings { get; init; }

    /// <summary>The width of an outcome, which a plan knows.</summary>
    public int? OutcomeBits { get; init; }

    /// <summary>The bits of the register final, for a plan whose target keeps its state.</summary>
    public int FinalBits { get; init; }

    /// <summary>For each outcome bit, the qubit of the exported circuit that it reads.</summary>
    public IReadOnlyList<int>? MeasuredQubits { get; init; }

    /// <summary>The qubits that the exported circuits declare.</summary>
    public int? CircuitQubits { get; init; }

    /// <summary>What the names of the plan's circuits call it.</summary>
    public string? PlanName { get; init; }

    /// <summary>The angles of the plan's template, if it can have one.</summary>
    public TemplateAngles? Angles { get; init; }

    /// <summary>
    /// What a plan, or a list of preparations in any spelling, says of the circuits. Both may be absent.
    /// </summary>
    public static CountOptions For(FidelityPlan? plan, IReadOnlyList<string>? preparations, Work work)
    {
        if (plan is null)
            return new() { Settings = preparations?.Select(Named).ToList() };
        if (preparations is not null)
            throw new QFidelityException(
                ErrorId.InvalidArgument,
                "-Plan already says what each circuit prepared. Give either -Plan or -Preparation, not both."
            );

        Realization? realization = plan.Settings[0].WhyNoCircuit(work) is null ? plan.Pvm.Realization(work) : null;
        Circuit? circuit = realization?.Circuit;
        return new()
        {
            Settings =
            [
                .. plan.Settings.Select(setting => new ExpectedCircuit(setting.Preparation, setting.Shots)
                {
                    Pass = plan.Passes > 1 ? setting.Pass : null,
                }),
            ],
            OutcomeBits = plan.Pvm.OutcomeBits,
            MeasuredQubits = circuit?.Measured.Select(wire => circuit.QubitNumbers[wire]).ToList(),
            CircuitQubits = circuit?.QubitNumbers[^1] + 1,
            PlanName = plan.Name,
            Angles = realization is null
                ? null
                : new TemplateAngles([.. realization.Inputs.Select(wire => circuit!.QubitNumbers[wire])], []),
        };
    }

    private static ExpectedCircuit Named(string? preparation) =>
        new(QFidelityException.In("-Preparation", () => PreparationText.Normalize(preparation ?? "")));
}

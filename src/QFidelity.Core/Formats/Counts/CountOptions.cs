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

    /// <summary>
    /// For each outcome bit and then each final bit, the qubit of the exported circuit that it reads. Null if there is
    /// no circuit, or if it goes on using a qubit that it has read.
    /// </summary>
    public IReadOnlyList<int>? MeasuredQubits { get; init; }

    /// <summary>The qubits that the exported circuits declare.</summary>
    public int? CircuitQubits { get; init; }

    /// <summary>Whether the plan's circuits go on using a qubit that they have read.</summary>
    public bool ReadsMidway => MeasuredQubits is null && CircuitQubits is not null;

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

        var options = new CountOptions
        {
            Settings = [.. plan.Settings.Select(setting => Planned(setting, plan))],
            OutcomeBits = plan.Pvm.OutcomeBits,
            FinalBits = plan.Pvm.OutputQubits,
            PlanName = plan.Name,
        };
        if (plan.Settings[0].WhyNoCircuit(work) is not null)
            return options;

        Wiring wiring = plan.Pvm.Wiring(work)!;
        IReadOnlyList<int> numbers = wiring.Circuit.Layout.QubitNumbers;
        int[] read = [.. wiring.Circuit.Measured, .. wiring.Outputs];
        return options with
        {
            MeasuredQubits = ReadsQubitsLast(wiring) ? Array.ConvertAll(read, wire => numbers[wire]) : null,
            CircuitQubits = numbers[^1] + 1,
            Angles = new TemplateAngles(wiring.Circuit, wiring.Inputs, wiring.Outputs),
        };
    }

    /// <summary>
    /// Whether nothing follows a qubit's measurement, so that a qubit's last value is its outcome bit.
    /// </summary>
    private static bool ReadsQubitsLast(Wiring wiring)
    {
        HashSet<int> read = [];
        foreach (Instruction step in wiring.Circuit.Instructions)
        {
            if (read.Overlaps(step.Touched))
                return false;
            if (step is Instruction.Measure { Bit: not null } measure)
                read.Add(measure.Qubit);
        }

        return !read.Overlaps(wiring.Outputs);
    }

    private static ExpectedCircuit Planned(Setting setting, FidelityPlan plan) =>
        new(setting.Preparation, setting.Shots)
        {
            Readout = setting.Readout,
            Pass = plan.Passes > 1 ? setting.Pass : null,
        };

    private static ExpectedCircuit Named(string? preparation) =>
        new(QFidelityException.In("-Preparation", () => PreparationText.Normalize(preparation ?? "")));
}

namespace QFidelity.Designs.Tables;

/// <summary>
/// Counts of a measurement that keeps the state of a few qubits, taken without a plan. A setting and its final bits
/// together are a product state ρ of the inputs and outputs: see <see cref="JointShot"/>. Any amounts W with
/// Σ W(ρ, k) ρ = |K_k⟩⟨K_k| / (d · tr K_k†K_k) estimate the fidelity without bias. They are chosen from the shots of
/// each setting alone, so a table with equal shots gets plain linear inversion.
/// </summary>
internal sealed class JointTable
{
    private readonly KrausForm _form;
    private readonly CountSet _counts;
    private readonly Work _work;
    private readonly double[] _gains;
    private readonly TableRows _rows;

    /// <summary>For each setting, its row by the number that its final bits spell.</summary>
    private readonly Dictionary<SettingKey, int[]> _rowsOf = [];

    public JointTable(Pvm target, CountSet counts, PreparationError error, Work work)
    {
        const string Advice = "Take counts with a plan from New-FidelityPlan, and give it as -Plan.";
        int qubits = target.Qubits + target.OutputQubits;
        Limits.Check(
            qubits,
            Limits.UnplannedKeptQubits,
            "The inputs and outputs of a target that is estimated without a plan",
            Advice
        );
        Limits.Check(
            target.OutcomeBits,
            Limits.UnplannedOutcomeBits,
            "The outcome bits of a target that is estimated without a plan",
            Advice
        );
        Limits.Check(
            Math.ScaleB(counts.Keys.Count, target.OutputQubits + target.OutcomeBits),
            Limits.CountRows,
            "The settings of the table, times their possible outcomes and final bits,",
            Advice
        );

        _form = target.Instrument!.ToKraus(work);
        _counts = counts;
        _work = work;
        _gains = error.Joint(_form.Outputs).Gains();

        // Every reading of a setting weighs as much as the setting's shots, whether it was seen or not.
        var states = counts.Keys.ToDictionary(key => key, JointStates);
        var weights = new CountSet();
        foreach ((SettingKey key, Preparation[] own) in states)
        {
            long shots = counts.ShotsOf(key);
            foreach (Preparation state in own)
                weights.Add(state, default, shots);
        }

        _rows = new TableRows(qubits, weights);
        var places = _rows.Preparations.Indexed().ToDictionary(row => row.Item, row => row.Index);
        foreach (SettingKey key in counts.Keys.Order())
            _rowsOf[key] = Array.ConvertAll(states[key], state => places[state]);
    }

    /// <summary>Whether a target is within the limits on its size.</summary>
    public static bool Fits(Pvm target) =>
        target.Qubits + target.OutputQubits <= Limits.UnplannedKeptQubits
        && target.OutcomeBits <= Limits.UnplannedOutcomeBits;

    /// <summary>Scores whose mean is the fidelity, or null if the table cannot determine it.</summary>
    public TableScores? Scores()
    {
        if (
            Amounts(outcome => _form.Operators[outcome] is null ? null : _form.Coefficients(outcome)) is not { } amounts
        )
            return null;

        // Shifting a setting's scores to the common mean of the nominal device changes no sum, and narrows the
        // interval.
        double[][] answers = NominalAnswers();
        var shares = _rowsOf.Keys.ToDictionary(key => key, key => (double)_counts.ShotsOf(key) / _counts.Shots);
        var nominal = _rowsOf.Keys.ToDictionary(
            key => key,
            key => Cells(key).Sum(cell => Raw(key, cell) * answers[cell.Outcome][cell.Row])
        );
        double centre = shares.Sum(share => share.Value * nominal[share.Key]);

        var model = new ScoreTally();
        double lowest = centre;
        double highest = centre;
        foreach (SettingKey key in _rowsOf.Keys)
        {
            _work.Check();
            foreach (Cell cell in Cells(key))
            {
                double score = Score(key, cell);
                lowest = Math.Min(lowest, score);
                highest = Math.Max(highest, score);
                model.Add(Math.Round(score, 3, MidpointRounding.ToZero), shares[key] * answers[cell.Outcome][cell.Row]);
            }
        }

        return new TableScores(
            _counts,
            (key, outcome) => Score(key, CellOf(key, outcome)),
            new Forecast(model, lowest, highest)
        );

        double Raw(SettingKey key, Cell cell) => amounts[cell.Outcome][cell.Row] / shares[key];

        double Score(SettingKey key, Cell cell) => Raw(key, cell) - nominal[key] + centre;
    }

    /// <summary>
    /// What each shot adds to Σ_k tr(O_k J_k) / d, where J_k is the device's Choi operator for the outcome k, before it
    /// is divided by its setting's shots. Null if the table cannot determine that sum.
    /// </summary>
    /// <param name="coefficients">
    /// By outcome number, tr(O_k σ) as in <see cref="KrausForm.Coefficients"/>; null is zero.
    /// </param>
    public Func<SettingKey, Outcome, double>? Weights(Func<int, double[]?> coefficients) =>
        Amounts(coefficients) is { } amounts
            ? (key, outcome) => amounts[outcome.Number][CellOf(key, outcome).Row]
            : null;

    /// <summary>Settings that would let the table determine the fidelity.</summary>
    public SettingKey[] Missing()
    {
        double[][] operators = [.. _form.Occurring.Select(outcome => Wanted(_form.Coefficients(outcome)))];
        return [.. Completion.For(_rows.Grid, _rows.Cells, operators, _work).Select(SettingOf).Distinct()];
    }

    private Preparation[] JointStates(SettingKey key)
    {
        PauliString axes = JointShot.Axes(key);
        var finals = Enumerable
            .Range(0, 1 << _form.Outputs)
            .Select(final => BitString.FromNumber(final, _form.Outputs));
        return [.. finals.Select(final => Preparation.Product(axes, JointShot.Signs(key.Preparation, final)))];
    }

    private SettingKey SettingOf(Preparation joint)
    {
        Preparation partners = joint.Select([.. Enumerable.Range(0, _form.Inputs)]);
        var preparation = Preparation.Product(partners.Axes, JointShot.Signs(partners, default));
        return new SettingKey(preparation, new Readout(JointShot.Slice(joint.Axes, _form.Inputs, _form.Outputs)));
    }

    private double[] Wanted(double[] coefficients) =>
        _rows.Grid.FromIndexed(coefficients, Array.ConvertAll(_gains, gain => Math.ScaleB(gain, -_form.Inputs)));

    /// <summary>W by outcome number and row.</summary>
    private double[][]? Amounts(Func<int, double[]?> coefficients)
    {
        double[] none = new double[_rows.Cells.Length];
        var amounts = new double[_form.Operators.Count][];
        for (int outcome = 0; outcome < amounts.Length; outcome++)
        {
            if ((coefficients(outcome) is { } own ? _rows.Mix(Wanted(own), _work) : none) is not { } mixed)
                return null;
            amounts[outcome] = mixed;
        }

        return amounts;
    }

    /// <summary>By outcome number and row, the chance of that outcome and reading on the nominal device.</summary>
    private double[][] NominalAnswers()
    {
        double guess = Math.ScaleB(Design.NominalNoise, -_form.Outputs - _form.OutcomeBits);
        return
        [
            .. Enumerable
                .Range(0, _form.Operators.Count)
                .Select(outcome =>
                    Array.ConvertAll(Perfect(outcome), chance =>
                        (1 - Design.NominalNoise) * Math.Max(0, chance) + guess
                    )
                ),
        ];

        // ⟨K|ρ|K⟩ = tr K†K · Σ_l c_l λ_l / 2^(inputs + outputs).
        double[] Perfect(int outcome)
        {
            if (_form.Operators[outcome] is null)
                return new double[_rows.Cells.Length];
            double[] factors = Array.ConvertAll(_gains, gain =>
                Math.ScaleB(_form.Chances[outcome], -_form.Outputs) / gain
            );
            return _rows.Grid.Means(_rows.Grid.FromIndexed(_form.Coefficients(outcome), factors), _rows.Cells);
        }
    }

    private IEnumerable<Cell> Cells(SettingKey key) =>
        from row in _rowsOf[key]
        from outcome in Enumerable.Range(0, _form.Operators.Count)
        select new Cell(outcome, row);

    private Cell CellOf(SettingKey key, Outcome outcome) => new(outcome.Number, _rowsOf[key][outcome.Final.Number]);

    private readonly record struct Cell(int Outcome, int Row);
}

namespace QFidelity.Simulation;

/// <summary>
/// A small piece under any noise, by its exact effects. The chance of outcome k is Σ v ⟨σ⟩, so shots cost nothing.
/// </summary>
internal sealed class TableEngine : Engine
{
    private const int MostWires = 10;
    private const double MostEntries = 1 << 24;

    /// <summary>Some seconds of <see cref="SetupSteps(Piece)"/>.</summary>
    private const double MostWork = 1e10;

    /// <summary>A chance below this is what rounding left of zero.</summary>
    private const double Impossible = 1e-14;

    private readonly Once<EffectTable> _table;
    private readonly Once<Overlaps> _overlaps;

    /// <param name="piece">The piece.</param>
    /// <param name="twin">An engine with the same effects, whose table it shares.</param>
    public TableEngine(Piece piece, TableEngine? twin = null)
        : base(piece)
    {
        _table = twin?._table ?? new(work => EffectTable.Of(piece, work));
        _overlaps = twin?._overlaps ?? new(work => piece.Block is null ? WithCircuit(work) : WithBlock(work));
    }

    private int Outcomes => 1 << Piece.OutcomeBits;

    /// <summary>The numbers in its largest table.</summary>
    public static double Entries(Piece piece) =>
        Math.ScaleB(1, 2 * Math.Max(piece.Wires, piece.Qubits + piece.Outputs) + piece.OutcomeBits);

    /// <summary>Roughly the arithmetic of making its table.</summary>
    public static double SetupSteps(Piece piece) => piece.Circuit is { } circuit ? SetupSteps(circuit) : 0;

    public static bool Fits(Piece piece) =>
        piece.Wires <= MostWires && Entries(piece) <= MostEntries && SetupSteps(piece) <= MostWork;

    public override double[] Chances(Input input, Work work)
    {
        EffectTable table = _table.Get(work);
        List<Mean> means = MeansOf(input.State);
        double[] chances = input.Readout is { } readout
            ? ChancesWithOutputs(table, means, AxisString.Of(readout.Axes))
            : ColumnMeans(table, means, 0, table.OnMixed.Length);
        return Array.ConvertAll(chances, chance => chance < Impossible ? 0 : chance);
    }

    public override double Steps(double shots)
    {
        double results = Math.ScaleB(1, Piece.Width);
        return Math.ScaleB(results, Piece.Qubits) + OutcomeSteps * Math.Min(shots, results);
    }

    public override double? Fidelity(bool isBlind, Work work) =>
        HasIdeal ? _overlaps.Get(work).Of(isBlind).Sum() : null;

    public override OutcomeRates? Rates(Outcome outcome, bool isBlind, Work work)
    {
        if (!HasIdeal)
            return null;

        EffectTable table = _table.Get(work);
        double given = isBlind ? table.OnMixed[outcome.Number] : table.Effects[0][outcome.Number];
        return new OutcomeRates(_overlaps.Get(work).Of(isBlind)[outcome.Number], given);
    }

    /// <summary>The target's own circuit may be larger than the one that the device runs.</summary>
    private bool HasIdeal => Piece.IdealCircuit is null || Fits(Piece with { Circuit = Piece.IdealCircuit });

    /// <summary>A gate that stands for a whole basis takes each string to all the others.</summary>
    private static double SetupSteps(NoisyCircuit circuit)
    {
        IEnumerable<Instruction.Apply> implied = circuit
            .Steps.Select(step => step.Action)
            .OfType<Instruction.Apply>()
            .Where(gate => gate.IsImplied);
        double passes = circuit.GateCount + implied.Sum(gate => Math.ScaleB(1, 2 * gate.Qubits.Length - 2));
        return Math.ScaleB(passes, 2 * (circuit.Wires + circuit.Outputs.Length) + circuit.OutcomeBits);
    }

    /// <summary>The means of some columns on a state. No means at all stand for I/d in the input's place.</summary>
    private static double[] ColumnMeans(EffectTable table, List<Mean> means, int first, int count)
    {
        if (means.Count == 0)
            return table.OnMixed[first..(first + count)];

        double[] sums = new double[count];
        foreach (var (row, value) in means)
            RealVector.AddScaled(sums, value, table.Effects[row].Slice(first, count));
        return sums;
    }

    /// <summary>The strings whose mean on a state is not zero.</summary>
    private List<Mean> MeansOf(Preparation? state)
    {
        List<Mean> means = [];
        if (state is { IsOwnState: true })
        {
            double[] values = PauliTransform.Coefficients([.. Piece.States!.Block.Basis(state.State)], Piece.Qubits);
            for (int row = 0; row < values.Length; row++)
            {
                if (values[row] != 0)
                    means.Add(new Mean(row, values[row]));
            }
        }
        else if (state is not null)
        {
            AxisString axes = state.AxisString;
            int signs = state.Signs.Number;
            for (int mask = 0; mask < 1 << Piece.Qubits; mask++)
                means.Add(new Mean(axes.Substring(mask), Bits.IsOdd(mask & signs) ? -1 : 1));
        }

        return means;
    }

    /// <summary>
    /// The chances of the final bits are the Walsh-Hadamard transform of the means of the readout's substrings.
    /// </summary>
    private double[] ChancesWithOutputs(EffectTable table, List<Mean> means, AxisString readout)
    {
        int finals = 1 << Piece.Outputs;
        double[] chances = new double[Outcomes * finals];
        for (int mask = 0; mask < finals; mask++)
        {
            double[] byOutcome = ColumnMeans(table, means, readout.Substring(mask) * Outcomes, Outcomes);
            for (int outcome = 0; outcome < Outcomes; outcome++)
                chances[outcome * finals + mask] = byOutcome[outcome] / finals;
        }

        for (int outcome = 0; outcome < Outcomes; outcome++)
            WalshHadamard.Transform(chances.AsSpan(outcome * finals, finals));
        return chances;
    }

    /// <summary>tr(P_k V_k) / d.</summary>
    private Overlaps WithBlock(Work work)
    {
        EffectTable table = _table.Get(work);
        DenseBlock ideal = Piece.Block!.ToDense();
        var overlaps = new Overlaps(new double[Outcomes], new double[Outcomes]);
        double dimension = 1 << Piece.Qubits;
        for (int outcome = 0; outcome < Outcomes; outcome++)
        {
            work.Check();
            double[] coefficients = PauliTransform.Coefficients(ideal.Projectors[outcome], Piece.Qubits);
            overlaps.Blind[outcome] = coefficients[0] * table.OnMixed[outcome] / dimension;
            for (int row = 0; row < coefficients.Length; row++)
            {
                if (coefficients[row] != 0)
                    overlaps.Sighted[outcome] += coefficients[row] * table.Effects[row][outcome] / dimension;
            }
        }

        return overlaps;
    }

    /// <summary>
    /// Σ_M |tr(K_k† M)|² / (d · tr K_k†K_k). With the target's table t and the device's v, that is Σ t·v over the
    /// strings on inputs and outputs, divided by both dimensions and by the ideal chance of k.
    /// </summary>
    private Overlaps WithCircuit(Work work)
    {
        EffectTable table = _table.Get(work);
        PauliTable ideal = CircuitEffects.Of(Piece.IdealCircuit!, work);
        var overlaps = new Overlaps(new double[Outcomes], new double[Outcomes]);
        for (int column = 0; column < table.OnMixed.Length; column++)
            overlaps.Blind[column % Outcomes] += ideal[0][column] * table.OnMixed[column];
        for (int row = 0; row < ideal.Rows; row++)
        {
            ReadOnlySpan<double> wanted = ideal[row];
            ReadOnlySpan<double> actual = table.Effects[row];
            for (int column = 0; column < wanted.Length; column++)
                overlaps.Sighted[column & (Outcomes - 1)] += wanted[column] * actual[column];
        }

        for (int outcome = 0; outcome < Outcomes; outcome++)
        {
            double idealChance = ideal[0][outcome];
            double scale = idealChance < Impossible ? 0 : Math.ScaleB(1 / idealChance, -Piece.Qubits - Piece.Outputs);
            overlaps.Sighted[outcome] *= scale;
            overlaps.Blind[outcome] *= scale;
        }

        return overlaps;
    }

    private readonly record struct Mean(int Row, double Value);

    /// <summary>Each outcome's share of the fidelity, and of the fidelity if every input is replaced by I/d.</summary>
    private sealed record Overlaps(double[] Sighted, double[] Blind)
    {
        public double[] Of(bool isBlind) => isBlind ? Blind : Sighted;
    }
}

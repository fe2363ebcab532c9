namespace QFidelity.Simulation;

/// <summary>
/// A small piece under any noise, by its exact effects. The chance of outcome k is Σ v ⟨σ⟩, so shots cost nothing.
/// </summary>
/// <param name="piece">The piece.</param>
/// <param name="twin">An engine with the same effects, whose table it shares.</param>
internal sealed class TableEngine(Piece piece, TableEngine? twin = null) : Engine(piece)
{
    private const int MostWires = 10;
    private const double MostEntries = 1 << 24;

    /// <summary>Entries times gates: some seconds of work.</summary>
    private const double MostWork = 1e10;

    /// <summary>A chance below this is what rounding left of zero.</summary>
    private const double Impossible = 1e-14;

    private readonly Once<EffectTable> _table = twin?._table ?? new(work => EffectTable.Of(piece, work));
    private double? _fidelity;

    private int Qubits => Piece.Qubits.Length;

    private int Outcomes => 1 << Piece.Bits.Length;

    public static double Entries(Piece piece) => Math.ScaleB(1, 2 * piece.Wires + piece.Bits.Length);

    public static bool Fits(Piece piece) =>
        piece.Wires <= MostWires
        && Entries(piece) <= MostEntries
        && Entries(piece) * (piece.Gates?.Strengths.Length ?? 0) <= MostWork;

    public override double[] Chances(Preparation? input, Work work)
    {
        EffectTable table = _table.Get(work);
        double[] chances = new double[Outcomes];
        if (input is null)
        {
            table.OnMixed.CopyTo(chances, 0);
        }
        else if (!input.IsOwnState)
        {
            AxisString axes = input.AxisString;
            int signs = input.Signs.Number;
            for (int mask = 0; mask < 1 << Qubits; mask++)
                RealVector.AddScaled(chances, Bits.IsOdd(mask & signs) ? -1 : 1, table[axes.Substring(mask)]);
        }
        else
        {
            double[] means = PauliTransform.Coefficients([.. Piece.States.Block.Basis(input.State)], Qubits);
            for (int index = 0; index < means.Length; index++)
            {
                if (means[index] != 0)
                    RealVector.AddScaled(chances, means[index], table[index]);
            }
        }

        return Array.ConvertAll(chances, chance => chance < Impossible ? 0 : chance);
    }

    public override double Steps(double shots) =>
        Math.ScaleB(Outcomes, Qubits) + OutcomeSteps * Math.Min(shots, Outcomes);

    public override double? Fidelity(Work work) => _fidelity ??= twin?.Fidelity(work) ?? Overlap(work);

    public override double? BlindFidelity(Work work) =>
        Math.ScaleB(
            Piece.Block.ToDense().Projectors.Zip(Chances(null, work), (basis, chance) => basis.Length * chance).Sum(),
            -Qubits
        );

    private double Overlap(Work work)
    {
        EffectTable table = _table.Get(work);
        DenseBlock ideal = Piece.Block.ToDense();
        double sum = 0;
        for (int outcome = 0; outcome < Outcomes; outcome++)
        {
            work.Check();
            double[] coefficients = PauliTransform.Coefficients(ideal.Projectors[outcome], Qubits);
            for (int index = 0; index < coefficients.Length; index++)
                sum += coefficients[index] == 0 ? 0 : coefficients[index] * table[index][outcome];
        }

        return Math.ScaleB(sum, -Qubits);
    }
}

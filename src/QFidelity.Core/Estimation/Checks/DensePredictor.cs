using System.Runtime.CompilerServices;

namespace QFidelity.Estimation.Checks;

/// <summary>
/// For a few qubits. An outcome's score is its chance on a perfect device, less the mean of those chances.
/// </summary>
internal sealed class DensePredictor : Predictor
{
    private static readonly ConditionalWeakTable<Block, DenseBlock> DenseForms = [];

    private readonly DenseBlock _block;
    private readonly bool[] _isAnnounced;

    /// <summary>By axis string, outcome and signs.</summary>
    private readonly Dictionary<AxisString, double[][]> _chances = [];
    private readonly Dictionary<Preparation, double[]> _laws = [];

    public DensePredictor(Block block, Func<Outcome, bool>? isAnnounced)
    {
        _block = block as DenseBlock ?? DenseForms.GetValue(block, form => form.ToDense());
        var outcomes = Enumerable.Range(0, Outcomes).Select(number => Outcome.FromNumber(number, block.OutcomeBits));
        _isAnnounced = [.. outcomes.Select(outcome => isAnnounced?.Invoke(outcome) ?? true)];
    }

    public int Outcomes => _block.Projectors.Count;

    /// <summary>By outcome number, the chance that a perfect device announces it. Do not change them.</summary>
    public double[] Law(Preparation preparation)
    {
        if (!_laws.TryGetValue(preparation, out double[]? law))
        {
            law = preparation.IsOwnState ? OwnLaw(preparation) : ProductLaw(preparation);
            for (int outcome = 0; outcome < law.Length; outcome++)
                law[outcome] = _isAnnounced[outcome] ? law[outcome] : 0;
            _laws[preparation] = law;
        }

        return law;
    }

    /// <summary>By outcome number, a row's announced shots.</summary>
    public double[] Counts(FitRow row)
    {
        double[] counts = new double[Outcomes];
        foreach (var (outcome, shots) in row.Counts)
        {
            if (!outcome.IsLost)
                counts[outcome.Number] += shots;
        }

        return counts;
    }

    public override Agreement Compare(FitRow row, IReadOnlyList<Source> sources, Func<Outcome, Outcome> read)
    {
        double[] law = new double[Outcomes];
        foreach (Source source in sources)
            RealVector.AddScaled(law, source.Share, Law(source.Preparation));

        // Among its announcements, a perfect device has the law divided by its sum.
        double sum = law.Sum();
        if (sum < 1e-9)
            return default;

        double even = 1.0 / _isAnnounced.Count(isAnnounced => isAnnounced);
        double ideal = RealVector.Dot(law, law) / (sum * sum) - even;
        Agreement total = default;
        foreach (var (outcome, shots) in row.Counts)
        {
            if (outcome.IsLost)
                continue;
            double score = law[read(outcome).Number] / sum - even;
            total += new Agreement(shots * score, shots * ideal, shots * score * score);
        }

        return total;
    }

    private double[] OwnLaw(Preparation preparation)
    {
        double[] law = new double[Outcomes];
        law[preparation.State.Number] = 1;
        return law;
    }

    private double[] ProductLaw(Preparation preparation)
    {
        AxisString axes = preparation.AxisString;
        if (!_chances.TryGetValue(axes, out double[][]? byOutcome))
            _chances[axes] = byOutcome = [.. _block.Projectors.Select(axes.Chances)];

        int signs = preparation.Signs.Number;
        return Array.ConvertAll(byOutcome, bySigns => bySigns[signs]);
    }
}

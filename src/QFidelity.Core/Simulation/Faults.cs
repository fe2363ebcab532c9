using System.Numerics;

namespace QFidelity.Simulation;

/// <summary>The Pauli noise of a Clifford piece as flips of the rows of its <see cref="Frame"/>.</summary>
/// <param name="sites">In order of time.</param>
internal sealed class Faults(IReadOnlyList<FaultSite> sites)
{
    /// <summary>Stands for an eigenvalue of 0, which has no logarithm.</summary>
    private const double Vanishing = 1e-20;

    private readonly RareEvents _errors = new(sites.Select(site => site.Noise.ErrorChance));

    public IReadOnlyList<FaultSite> Sites => sites;

    /// <summary>The rows that some error flips, ascending.</summary>
    public int[] Reached()
    {
        ulong[] reached = sites.Count == 0 ? [] : new ulong[sites[0].Flips[0].Length];
        foreach (ulong[] flips in sites.SelectMany(site => site.Flips))
            Bits.Or(reached, flips);
        return [.. Bits.Ones(reached)];
    }

    /// <summary>All of a piece's noise but each outcome bit's own readout errors.</summary>
    public static Faults Of(Piece piece, Observables observables)
    {
        IEnumerable<FaultSite?> onInputs = piece.Channels.Select(use =>
            FaultSite.At(use.Channel.AsPauli!, [observables.Inputs[use.Qubit]], observables.Start)
        );
        IEnumerable<int[]> neighbours = Enumerable
            .Range(0, piece.OutcomeBits)
            .Skip(1)
            .Select(bit => new[] { bit - 1, bit });
        IEnumerable<FaultSite> onPairs = FaultSite.Flipping(
            neighbours,
            piece.Readout.PairChance,
            observables.Frame.Rows
        );
        return new Faults([.. onInputs.OfType<FaultSite>(), .. observables.Sites, .. onPairs]);
    }

    /// <summary>Gives one shot its errors.</summary>
    public void Apply(ulong[] rows, SeededRandom random)
    {
        for (int index = _errors.Next(0, random); index >= 0; index = _errors.Next(index + 1, random))
        {
            FaultSite site = sites[index];
            if (site.Share is not null && random.NextDouble() >= site.Share(rows))
                continue;

            for (int error = site.Noise.DrawError(random); error != 0; error &= error - 1)
                Bits.Xor(rows, site.Flips[BitOperations.TrailingZeroCount(error)]);
        }
    }

    /// <summary>
    /// The chance of each pattern of flips on a few rows, where no error depends on the outcome. Its Walsh-Hadamard
    /// transform is the product of the sites' own. The logarithm of that is a sum whose every term has a sparse
    /// transform, so the cost is the sites plus the patterns, not their product.
    /// </summary>
    public double[] Chances(int[] rows, Work work)
    {
        double[] values = Sum(rows, eigenvalue => Math.Log(Math.Max(Vanishing, Math.Abs(eigenvalue))), work);
        bool canBeNegative = sites.Any(site => site.Noise.ErrorChance > 0.5);
        double[]? negatives = canBeNegative ? Sum(rows, eigenvalue => eigenvalue < 0 ? 1 : 0, work) : null;
        for (int parity = 0; parity < values.Length; parity++)
        {
            bool isNegative = negatives is not null && double.IsOddInteger(Math.Round(negatives[parity]));
            values[parity] = (isNegative ? -1 : 1) * Math.Exp(values[parity]) / values.Length;
        }

        work.Check();
        WalshHadamard.Transform(values);
        return values;
    }

    /// <summary>The number that these rows of a vector spell, the first of them highest.</summary>
    public static int Pattern(ulong[] vector, int[] rows) =>
        new BitString(Bits.Select(vector, rows), rows.Length).Number;

    /// <summary>
    /// For each parity of these rows, the sum over sites of a function of the factor by which the site shrinks it.
    /// </summary>
    private double[] Sum(int[] rows, Func<double, double> function, Work work)
    {
        double[] sum = new double[1 << rows.Length];
        foreach (IGrouping<PauliNoise, FaultSite> alike in sites.GroupBy(site => site.Noise))
        {
            double[] eigenvalues = [.. alike.Key.Chances];
            WalshHadamard.Transform(eigenvalues);
            double[] terms = Array.ConvertAll(eigenvalues, eigenvalue => function(eigenvalue) / eigenvalues.Length);
            WalshHadamard.Transform(terms);

            int[] patterns = new int[terms.Length];
            foreach (FaultSite site in alike)
            {
                work.Check();
                for (int error = 0; error < terms.Length; error++)
                {
                    patterns[error] = BitOperations.IsPow2(error)
                        ? Pattern(site.Flips[BitOperations.Log2((uint)error)], rows)
                        : patterns[error & -error] ^ patterns[error & (error - 1)];
                    sum[patterns[error]] += terms[error];
                }
            }
        }

        WalshHadamard.Transform(sum);
        work.Check();
        return sum;
    }
}

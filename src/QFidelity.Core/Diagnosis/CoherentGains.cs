using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace QFidelity.Diagnosis;

/// <summary>
/// What unitaries in front of one block would win back, estimated so that noise does not look like a gain.
/// </summary>
/// <remarks>
/// A correction is fitted to one half of the shots. On that half it gains too much, because it also follows the noise.
/// On the other half it gains too little, by the same amount to second order, because following noise costs fidelity.
/// So the mean of the two is unbiased. The halves then change places, and the shots are dealt several times.
/// </remarks>
internal static class CoherentGains
{
    private const int Deals = 4;

    /// <summary>Thin counts can leave a half incomplete. So many deals are tried.</summary>
    private const int MostDeals = 40;

    /// <summary>
    /// The gain of each qubit's rotation, and last that of the best unitary beyond them. Null if the shots are too few.
    /// </summary>
    public static Figure[]? Of(BlockCounts block, Work work)
    {
        Matrix<Complex>[] projectors = Unitaries.Projectors(block.Block);
        var random = new SeededRandom(0, RandomStream.Scoring);
        List<Figure[]> folds = [];
        for (int deal = 0; deal < MostDeals && folds.Count < 2 * Deals; deal++)
        {
            if (block.Halves(random).Select(Tomography.Of).ToArray() is [{ } one, { } other])
            {
                folds.Add(Fold(projectors, one, other, work));
                folds.Add(Fold(projectors, other, one, work));
            }
        }

        if (folds.Count == 0)
            return null;

        // A fold's error is that of half the shots. Further deals reuse the same shots, and do not lower it.
        return
        [
            .. Enumerable
                .Range(0, block.Qubits + 1)
                .Select(row => new Figure(
                    folds.Average(fold => fold[row].Value),
                    Math.Sqrt(folds.Average(fold => fold[row].Error * fold[row].Error) / 2)
                )),
        ];
    }

    private static Figure[] Fold(Matrix<Complex>[] projectors, Tomography fitted, Tomography heldOut, Work work)
    {
        var landscape = new Landscape(projectors, fitted.Effects);
        Matrix<Complex>[] rotations = landscape.BestRotations(work);
        Matrix<Complex> local = Unitaries.Product(rotations);
        Term[] interaction = [new(1, landscape.BestUnitary(local, work)), new(-1, local)];
        return [.. rotations.Select((_, qubit) => Gain(ShareOf(qubit, rotations))), Gain(interaction)];

        Figure Gain(Term[] terms)
        {
            Matrix<Complex>[] tests = Array.ConvertAll(projectors, projector => Test(terms, projector));
            Figure unseen = heldOut.Measure(tests);
            return unseen with { Value = (unseen.Value + fitted.Measure(tests).Value) / 2 };
        }
    }

    /// <summary>
    /// What one qubit's rotation adds to those before it, averaged over every order of the qubits, so that the shares
    /// add up to the gain of all the rotations.
    /// </summary>
    private static Term[] ShareOf(int qubit, Matrix<Complex>[] rotations)
    {
        int qubits = rotations.Length;
        List<Term> terms = [];
        foreach (int before in Enumerable.Range(0, 1 << qubits).Where(set => (set >> qubit & 1) == 0))
        {
            double shareOfOrders = 1 / (qubits * SpecialFunctions.Binomial(qubits - 1, int.PopCount(before)));
            terms.Add(new Term(shareOfOrders, Applied(before | 1 << qubit)));
            terms.Add(new Term(-shareOfOrders, Applied(before)));
        }

        return [.. terms];

        Matrix<Complex> Applied(int set) =>
            Unitaries.Product(
                rotations.Select((rotation, each) => (set >> each & 1) == 1 ? rotation : Unitaries.Identity(1))
            );
    }

    /// <summary>Σ weight · U P U† / d, whose trace with an effect is that outcome's part of Σ weight · F(U).</summary>
    private static Matrix<Complex> Test(Term[] terms, Matrix<Complex> projector) =>
        terms
            .Select(term =>
                term.Weight
                / projector.RowCount
                * (term.Unitary * projector).ConjugateTransposeAndMultiply(term.Unitary)
            )
            .Aggregate((sum, term) => sum + term);

    private sealed record Term(double Weight, Matrix<Complex> Unitary);
}

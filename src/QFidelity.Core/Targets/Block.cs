using System.Numerics;

namespace QFidelity.Targets;

/// <summary>
/// Projectors P_k in one of three forms: dense, stabilizer or product. Pauli strings are given by their letters. A
/// coefficient is c = tr(P_k σ), and a string's weight is Σ_k c² / d², so that the weights sum to 1.
/// </summary>
internal abstract class Block(int qubits, int outcomeBits)
{
    public int Qubits => qubits;

    public int OutcomeBits => outcomeBits;

    /// <summary>Whether there is one outcome bit a qubit and one state an outcome.</summary>
    public abstract bool IsRankOne { get; }

    /// <summary>The logarithm of the number of outcomes that can occur.</summary>
    public abstract double LogOutcomes { get; }

    public abstract bool IsStabilizer(Work work);

    /// <summary>
    /// For a rank-one block on several qubits, the largest squared Schmidt coefficient of any state across any cut.
    /// Null if out of reach.
    /// </summary>
    public abstract double? SeparableBound(Work work);

    public abstract bool CanOccur(Outcome outcome);

    /// <summary>
    /// An orthonormal basis of an outcome's projector, for a block small enough to hold one. Do not change the vectors.
    /// </summary>
    public abstract IEnumerable<Complex[]> Basis(Outcome outcome);

    /// <summary>The support, heaviest first, as a stream.</summary>
    public abstract IEnumerable<PauliWeight> Weights(Work work);

    /// <summary>The logarithm of the weight of a string in the support.</summary>
    public abstract double LogWeight(string letters, Work work);

    /// <summary>The weights of each independent factor.</summary>
    public abstract IEnumerable<Spectrum> WeightSpectra(Work work);

    /// <summary>For a rank-one block, the coefficients of the states taken one by one.</summary>
    public abstract PairSurvey Pairs(Work work);

    /// <summary>The stabilizer Rényi entropy of one projector, in nats.</summary>
    public abstract double OutcomeEntropy(Outcome outcome, double alpha);

    /// <summary>For a rank-one block and a string in the support, its coefficient by outcome.</summary>
    public abstract Func<Outcome, double> Coefficient(string letters, Work work);

    /// <summary>Draws strings by weight or, given an outcome, by their squared coefficients in it.</summary>
    public abstract IEnumerable<(string Letters, long Count)> DrawStrings(
        Outcome? outcome,
        long draws,
        SeededRandom random,
        Work work
    );

    /// <summary>The stabilizer Rényi entropy of the measurement, in nats.</summary>
    public double Entropy(double alpha, Work work) =>
        Tidy(WeightSpectra(work).Sum(spectrum => spectrum.Entropy(alpha)) - LogOutcomes);

    /// <summary>The outcomes that can occur, ascending, for a block with few outcome bits.</summary>
    public IEnumerable<Outcome> Outcomes() =>
        Enumerable.Range(0, 1 << OutcomeBits).Select(number => Outcome.FromNumber(number, OutcomeBits)).Where(CanOccur);

    /// <summary>The same projectors as vectors, for a block with few qubits and outcome bits.</summary>
    public virtual DenseBlock ToDense() =>
        new(
            Qubits,
            [
                .. Enumerable
                    .Range(0, 1 << OutcomeBits)
                    .Select(number => Basis(Outcome.FromNumber(number, OutcomeBits)).ToArray()),
            ]
        );

    /// <summary>An entropy that is zero but for rounding is zero.</summary>
    protected static double Tidy(double entropy) => Math.Abs(entropy) < 1e-13 ? 0 : entropy;
}

/// <summary>The nonzero squared coefficients c² of a rank-one block, over all states and strings.</summary>
/// <param name="Squares">Their values, or null when there are too many to list.</param>
/// <param name="LogCount">The logarithm of their number.</param>
/// <param name="LargestEntropy0">The largest stabilizer entropy of order 0 of any one state.</param>
/// <param name="LargestEntropy2">The same of order 2.</param>
internal sealed record PairSurvey(Spectrum? Squares, double LogCount, double LargestEntropy0, double LargestEntropy2);

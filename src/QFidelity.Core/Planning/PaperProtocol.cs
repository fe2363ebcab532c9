namespace QFidelity.Planning;

/// <summary>What one draw of a paper protocol picks: a Pauli string, an outcome, or both.</summary>
internal sealed record Term(string? Pauli, Outcome? Outcome);

/// <summary>A term, and how many draws picked it.</summary>
internal readonly record struct TermDraw(Term Term, long Count);

/// <summary>
/// One of Shen and Wang's protocols: the mean over draws of the mean score of a draw's shots is within 2ε with chance 1
/// − 2δ.
/// </summary>
internal abstract class PaperProtocol
{
    private static readonly PaperProtocol[] All = [new EfficientProtocol(), new DirectProtocol(), new GlobalProtocol()];

    public abstract Protocol Protocol { get; }

    /// <summary>Throws InvalidTarget for a target that the paper does not cover.</summary>
    public static PaperProtocol For(Protocol protocol, Pvm target)
    {
        if (target.KeepsState)
        {
            throw new QFidelityException(
                ErrorId.InvalidTarget,
                $"The {protocol} protocol judges outcomes alone, and {target.Name} keeps its state. "
                    + $"Use -Protocol Optimized, or make the target without -KeepsState."
            );
        }

        if (target.Announced is not null)
            throw NeedsEveryAnswer(protocol.ToString(), target);

        return target.IsRankOne
            ? All.Single(paper => paper.Protocol == protocol)
            : throw new QFidelityException(
                ErrorId.InvalidTarget,
                $"The {protocol} protocol needs a target of rank one, with one state for each outcome, and "
                    + $"{target.Name} is not one. Use -Protocol Optimized."
            );
    }

    /// <summary>The refusal of a target with announcements, or of counts with lost shots.</summary>
    public static QFidelityException NeedsEveryAnswer(string protocol, Pvm target) =>
        new(
            ErrorId.InvalidTarget,
            $"The {protocol} protocol needs a device that always answers, and cannot judge {target.Name} with "
                + $"-Announces or lost shots. Use -Protocol Optimized."
        );

    public abstract FidelityCost Cost(Pvm target, Accuracy accuracy, Work work);

    /// <summary>m = ⌈1/(ε²δ)⌉, which by Chebyshev's inequality puts the mean of exactly known draws within ε.</summary>
    public virtual double Draws(Accuracy accuracy) =>
        Accuracy.Ceiling(1 / (accuracy.Epsilon * accuracy.Epsilon * accuracy.Delta));

    public abstract IEnumerable<TermDraw> Draw(Pvm target, long draws, SeededRandom random, Work work);

    /// <summary>A term's score by outcome, before it is multiplied by the eigenvalue of the state prepared.</summary>
    public abstract Func<Outcome, double> Score(Pvm target, Term term, Work work);

    /// <summary>The logarithm of a bound on the size of a term's score.</summary>
    public abstract double LogScale(Pvm target, Term term, Work work);

    /// <summary>No term's is smaller.</summary>
    public virtual double LogLeastScale(Pvm target) => 0;

    /// <summary>No term's is larger.</summary>
    public abstract double LogMostScale(Pvm target, Work work);

    /// <summary>
    /// The logarithm of a draw's shots, ⌈u · scale²⌉ with u = 2 ln(2/δ)/(m ε²), which by Hoeffding's inequality keeps
    /// their noise within ε.
    /// </summary>
    public virtual double LogShotsPerDraw(double logScale, Accuracy accuracy)
    {
        double log = LogUnit(accuracy) + 2 * logScale;
        return log > 40 ? log : Math.Log(Accuracy.Ceiling(Math.Exp(log)));
    }

    /// <summary>The preparations for a term's shots.</summary>
    public virtual IEnumerable<Draw> Prepare(Term term, long shots, SeededRandom random) =>
        Experiments.Draw.Eigenstates(PauliString.FromLetters(term.Pauli), shots, random);

    /// <summary>Whether it could draw more than this many different preparations.</summary>
    public virtual bool MayExceed(Pvm target, long settings, Work work)
    {
        double axisStrings = Math.Floor(Math.ScaleB(settings, -target.Qubits));
        return target
            .Form.Weights(work)
            .Select(weight => weight.Pauli.Replace('I', 'Z'))
            .Distinct()
            .Skip((int)Math.Min(axisStrings, int.MaxValue))
            .Any();
    }

    /// <summary>
    /// The half-width at some risk of a plan made for an accuracy, if its shots' noise is <paramref name="noise"/>
    /// times what was planned.
    /// </summary>
    public virtual double HalfWidth(Accuracy planned, double risk, double noise) =>
        planned.Epsilon
        * (Math.Sqrt(2 * planned.Delta / risk) + noise * Math.Sqrt(Math.Log(4 / risk) / Math.Log(2 / planned.Delta)));

    /// <summary>ln u.</summary>
    protected double LogUnit(Accuracy accuracy) =>
        Math.Log(2 * Math.Log(2 / accuracy.Delta) / (Draws(accuracy) * accuracy.Epsilon * accuracy.Epsilon));

    /// <summary>
    /// The logarithm of the expected shots. Where the terms are too many to list, each draw's ceiling is taken to add a
    /// half, which is then a negligible share.
    /// </summary>
    /// <param name="terms">The terms' values, or null.</param>
    /// <param name="logChance">A term's chance from its value, both as logarithms.</param>
    /// <param name="logScale">Its scale in the same way.</param>
    /// <param name="logMeanSquare">The logarithm of the mean squared scale.</param>
    /// <param name="accuracy">The accuracy.</param>
    protected double LogExpectedShots(
        Spectrum? terms,
        Func<double, double> logChance,
        Func<double, double> logScale,
        double logMeanSquare,
        Accuracy accuracy
    ) =>
        Math.Log(Draws(accuracy))
        + (
            terms?.LogTotal(value => logChance(value) + LogShotsPerDraw(logScale(value), accuracy))
            ?? Logarithms.Sum(LogUnit(accuracy) + logMeanSquare, Math.Log(0.5))
        );
}

namespace QFidelity.Planning;

/// <summary>Prepares one of the target's own states, uniformly, and scores 1 for the right outcome.</summary>
internal sealed class GlobalProtocol : PaperProtocol
{
    public override Protocol Protocol => Protocol.Global;

    public override FidelityCost Cost(Pvm target, Accuracy accuracy, Work work) =>
        new(target.Name, Protocol, Math.Log(Draws(accuracy)));

    public override double Draws(Accuracy accuracy) =>
        Accuracy.Ceiling(Math.Log(1 / accuracy.Delta) / (8 * accuracy.Epsilon * accuracy.Epsilon));

    public override IEnumerable<TermDraw> Draw(Pvm target, long draws, SeededRandom random, Work work) =>
        Sampling
            .UniformBits(target.Qubits, draws, random)
            .Select(draw => new TermDraw(
                new Term(null, new Outcome(new BitString(draw.Bits, target.Qubits))),
                draw.Count
            ));

    public override Func<Outcome, double> Score(Pvm target, Term term, Work work) =>
        outcome => outcome == term.Outcome ? 1 : 0;

    public override double LogScale(Pvm target, Term term, Work work) => 0;

    public override double LogMostScale(Pvm target, Work work) => 0;

    public override double LogShotsPerDraw(double logScale, Accuracy accuracy) => 0;

    public override IEnumerable<Draw> Prepare(Term term, long shots, SeededRandom random) =>
        [new Draw(Preparation.OwnState(term.Outcome!.Value), shots)];

    public override bool MayExceed(Pvm target, long settings, Work work) => Math.ScaleB(1, target.Qubits) > settings;

    public override double HalfWidth(Accuracy planned, double risk, double noise) =>
        planned.Precision * noise * Math.Sqrt(Math.Log(2 / risk) / Math.Log(1 / planned.Delta));
}

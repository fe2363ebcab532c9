namespace QFidelity.Planning;

/// <summary>Draws an outcome k and a Pauli string by c²/d², and scores a shot d λ [o = k] / c.</summary>
internal sealed class DirectProtocol : PaperProtocol
{
    public override Protocol Protocol => Protocol.Direct;

    public override FidelityCost Cost(Pvm target, Accuracy accuracy, Work work)
    {
        PairSurvey pairs = target.Form.Pairs(work);
        double logSize = target.Form.LogOutcomes,
            logEpsilon = Math.Log(accuracy.Epsilon);
        double common = 2 * logSize + Math.Log(Math.Log(1 / accuracy.Delta));
        return new FidelityCost(
            target.Name,
            Protocol,
            LogExpectedShots(
                pairs.Squares,
                square => square - 2 * logSize,
                square => logSize - square / 2,
                pairs.LogCount,
                accuracy
            ),
            (
                Support: Logarithms.Sum(
                    Math.Log(1 + 1 / (accuracy.Epsilon * accuracy.Epsilon * accuracy.Delta)),
                    pairs.LogCount + Math.Log(2 * Math.Log(2 / accuracy.Delta)) - 2 * logEpsilon
                ),
                Lower: common + pairs.LargestEntropy2 - Math.Log(2) - 2 * logEpsilon,
                Upper: common + pairs.LargestEntropy0 + Math.Log(4) - 4 * logEpsilon
            )
        );
    }

    public override IEnumerable<TermDraw> Draw(Pvm target, long draws, SeededRandom random, Work work) =>
        from state in Sampling.UniformBits(target.Qubits, draws, random)
        let outcome = new Outcome(new BitString(state.Bits, target.Qubits))
        from draw in target.Form.DrawStrings(outcome, state.Count, random, work)
        select new TermDraw(new Term(draw.Letters, outcome), draw.Count);

    public override Func<Outcome, double> Score(Pvm target, Term term, Work work)
    {
        double score = Math.ScaleB(1 / Coefficient(target, term, work), target.Qubits);
        return outcome => outcome == term.Outcome ? score : 0;
    }

    public override double LogScale(Pvm target, Term term, Work work) =>
        target.Form.LogOutcomes - Math.Log(Math.Abs(Coefficient(target, term, work)));

    public override double LogLeastScale(Pvm target) => target.Form.LogOutcomes;

    public override double LogMostScale(Pvm target, Work work) =>
        target.Form.LogOutcomes
        - (
            target.Form.Pairs(work).Squares?.Levels[0].LogValue / 2
            ?? target.Parts.Count * Math.Log(PauliTransform.Zero)
        );

    private static double Coefficient(Pvm target, Term term, Work work) =>
        target.Form.Coefficient(term.Pauli!, work)(term.Outcome!.Value);
}

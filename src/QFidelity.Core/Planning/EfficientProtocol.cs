namespace QFidelity.Planning;

/// <summary>Draws a Pauli string by its weight s/d, and scores a shot λ c_o / s.</summary>
internal sealed class EfficientProtocol : PaperProtocol
{
    public override Protocol Protocol => Protocol.Efficient;

    public override FidelityCost Cost(Pvm target, Accuracy accuracy, Work work)
    {
        Spectrum[] spectra = [.. target.Form.WeightSpectra(work)];
        double logSize = target.Form.LogOutcomes,
            logEpsilon = Math.Log(accuracy.Epsilon),
            logLog = Math.Log(Math.Log(1 / accuracy.Delta));
        double entropy0 = target.Form.Entropy(0, work),
            entropy2 = target.Form.Entropy(2, work);
        double logMeanSquare = spectra.Sum(spectrum => spectrum.LogTotal(weight => -weight)) - 2 * logSize;
        return new FidelityCost(
            target.Name,
            Protocol,
            LogExpectedShots(
                Spectrum.Product(spectra, work),
                weight => weight,
                weight => -weight - logSize,
                logMeanSquare,
                accuracy
            ),
            (
                Support: 2 * entropy0 + Math.Log(2 * Math.Log(2 / accuracy.Delta)) - 2 * logEpsilon,
                Lower: logLog + 2 * entropy2 - Math.Log(2) - 2 * logEpsilon,
                Upper: Math.Log(16) + logLog + 2 * entropy0 - 6 * logEpsilon
            )
        );
    }

    public override IEnumerable<TermDraw> Draw(Pvm target, long draws, SeededRandom random, Work work) =>
        target
            .Form.DrawStrings(null, draws, random, work)
            .Select(draw => new TermDraw(new Term(draw.Letters, null), draw.Count));

    public override Func<Outcome, double> Score(Pvm target, Term term, Work work)
    {
        var (coefficient, scale) = (target.Form.Coefficient(term.Pauli!, work), Math.Exp(LogScale(target, term, work)));
        return outcome => scale * coefficient(outcome);
    }

    public override double LogScale(Pvm target, Term term, Work work) =>
        -target.Form.LogWeight(term.Pauli!, work) - target.Form.LogOutcomes;

    public override double LogMostScale(Pvm target, Work work) =>
        -target.Form.WeightSpectra(work).Sum(spectrum => spectrum.Levels[0].LogValue) - target.Form.LogOutcomes;
}

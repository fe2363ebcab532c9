namespace QFidelity.Tests.Diagnosis;

public class PhysicalConfusionTests
{
    [Theory]
    [InlineData("Bell")]
    [InlineData("Ejm")]
    [InlineData("Ghz 3")]
    [InlineData("ZZ through an ancilla")]
    [InlineData("Ghz 5")]
    public void The_rows_of_a_perfect_device_are_real_chances(string name)
    {
        FidelityEstimate estimate = Simulated
            .Device(Specimens.Get(name), new Noise())
            .Estimate(Trials.Options(0.002, 0.95));
        var entries = Diagnoser.PhysicalConfusion(estimate, Work.Silent);
        Assert.All(entries, entry => Assert.InRange(entry.Probability!.Value, 0, 1));
        Assert.All(entries.GroupBy(entry => entry.Expected), row =>
            Assert.Equal(1, row.Sum(entry => entry.Probability!.Value), 1e-6)
        );
        Assert.True(Distance(entries) <= Distance(Diagnoser.Confusion(estimate, Work.Silent)) + 1e-6);

        static double Distance(IEnumerable<ConfusionEntry> matrix) =>
            matrix.Sum(entry => Math.Pow(entry.Probability!.Value - (entry.Expected == entry.Outcome ? 1 : 0), 2));
    }

    [Fact]
    public void A_perfect_Bell_device_shows_as_perfect_from_a_short_run()
    {
        FidelityEstimate estimate = Simulated
            .Device(Catalogue.Bell(), new Noise())
            .Estimate(Trials.Options(0.01, 0.95));
        var diagonal = Diagnoser
            .PhysicalConfusion(estimate, Work.Silent)
            .Where(entry => entry.Expected == entry.Outcome);

        // Outcomes that never occur pin the fit, so its error is of the second order in the unbiased entry's.
        Assert.All(diagonal, entry =>
            Assert.InRange(entry.Probability!.Value, 1 - 10 * Math.Pow(entry.StandardError!.Value, 2), 1)
        );
    }

    [Fact]
    public void With_many_shots_it_is_the_true_matrix_after_the_correction()
    {
        // Depolarizing noise p gives each of the four outcomes the chance p / 4 on top.
        Pvm ejm = Specimens.Get("Ejm");
        SimulatedDevice device = Simulated.Device(ejm, new Noise { Depolarizing = 0.2, PreparationError = [0.03] });
        FidelityEstimate estimate = device.Take(CountTables.Everything(2), 1_000_000).Unplanned(ejm, [0.03]);
        Assert.All(Diagnoser.PhysicalConfusion(estimate, Work.Silent), entry =>
            Assert.Equal(
                entry.Expected == entry.Outcome ? 0.85 : 0.05,
                entry.Probability!.Value,
                4.5 * entry.StandardError!.Value
            )
        );
    }

    [Theory]
    [InlineData(0, 0.01, true)]
    [InlineData(0.4, 0.01, false)]
    [InlineData(0, 0.00001, false)]
    public void Entries_that_are_mostly_noise_are_called_so(double depolarizing, double precision, bool warns)
    {
        SimulatedDevice device = Simulated.Device(Catalogue.Bell(), new Noise { Depolarizing = depolarizing });
        List<string> warnings = [];
        ConfusionNoise.Check(
            Diagnoser.Confusion(device.Estimate(Trials.Options(precision, 0.95)), Work.Silent),
            Trials.Noting(warnings)
        );
        Assert.Equal(warns, warnings.Exists(warning => warning.Contains("-Complete", StringComparison.Ordinal)));
    }
}

using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using QFidelity.Tests.Designs;

namespace QFidelity.Tests.Diagnosis;

public class CheckErrorTests
{
    [Fact]
    public void A_qubits_rate_is_the_sum_of_the_fidelities_to_its_faults()
    {
        // For the ZZ check a Z before is a Z after, and any other fault before differs from any after.
        Pvm target = KeptTargets.Get("ZZ check");
        var device = new KrausDevice(target, 0.3);
        double Expected(int qubit) =>
            "XYZ".Sum(letter => device.FidelityTo(ideal => On(letter, qubit) * ideal))
            + "XY".Sum(letter => device.FidelityTo(ideal => ideal * On(letter, qubit)));

        foreach (FidelityEstimate estimate in new[] { FromTable(target, device), FromPlan(target, device) })
        {
            CheckError[] qubits = [.. CheckErrors.Find(estimate, Work.Silent).Where(row => row.Kind == "DataQubit")];
            Assert.Equal([0, 1], qubits.Select(row => row.Qubit).Order());
            Assert.All(qubits, row => Assert.Equal(Expected(row.Qubit), row.ErrorRate!.Value, 2e-5));
        }

        static Matrix<Complex> On(char letter, int qubit) =>
            KrausDevice.Pauli(qubit == 0 ? letter : 'I').KroneckerProduct(KrausDevice.Pauli(qubit == 1 ? letter : 'I'));
    }

    [Theory]
    [InlineData("Bell")]
    [InlineData("Teleport")]
    [InlineData("Twice")]
    [InlineData("Readout")]
    [InlineData("One output")]
    public void Flows_and_tables_find_the_same_faults(string name)
    {
        Pvm target = KeptTargets.Get(name);
        var device = new KrausDevice(target, 0.3);
        Assert.Equal(QubitRates(FromTable(target, device)), QubitRates(FromPlan(target, device)), (a, b) =>
            Math.Abs(a - b) < 2e-5
        );

        static double[] QubitRates(FidelityEstimate estimate) =>
            [
                .. CheckErrors
                    .Find(estimate, Work.Silent)
                    .Where(row => row.Kind == "DataQubit")
                    .OrderBy(row => row.Qubit)
                    .Select(row => row.ErrorRate!.Value),
            ];
    }

    [Fact]
    public void A_bad_qubit_of_a_surface_code_is_found_and_the_standard_errors_are_true()
    {
        // A flipped preparation is a fault on that input, of a kind that depends on its axis: X, Y and Z at half the
        // chance each.
        const int Bad = 12;
        const double Flip = 0.04;
        Pvm target = KeptTargets.SurfaceCodeRound(5);
        double[] flips = [.. Enumerable.Range(0, 25).Select(qubit => qubit == Bad ? Flip : 0)];
        FidelityEstimate estimate = Simulated
            .Device(target, new Noise { PreparationError = flips })
            .Estimate(Trials.Options(0.01, 0.95));
        var rows = CheckErrors.Find(estimate, Work.Silent).ToLookup(row => row.Kind);

        Assert.Equal(Bad, rows["DataQubit"].First().Qubit);
        Assert.All(rows["Check"].Take(4), row => Assert.Matches($@"[XZ]{Bad}\b", row.Pauli));
        Assert.All(rows["Check"].Take(4), row =>
            Assert.Equal(Flip, row.ErrorRate!.Value, 4.5 * row.StandardError!.Value)
        );
        Assert.All(rows["Check"].Skip(4), row => Assert.Equal(0, row.ErrorRate));

        double[] deviations =
        [
            .. rows["DataQubit"]
                .Select(row => (row.ErrorRate!.Value - (row.Qubit == Bad ? 1.5 * Flip : 0)) / row.StandardError!.Value),
        ];
        Assert.InRange(deviations.Sum(deviation => deviation * deviation), 6, 62); // χ² on 25 degrees of freedom, but for 1e-4.
    }

    [Fact]
    public void The_confusion_of_a_target_that_keeps_its_state_is_that_of_its_outcomes()
    {
        Pvm target = KeptTargets.Get("ZZ check");
        var device = new KrausDevice(target, 0.3);
        FidelityEstimate estimate = FromPlan(target, device);
        var right = Diagnoser.Confusion(estimate, Work.Silent).Where(entry => entry.Expected == entry.Outcome);
        Assert.Equal(device.OutcomeFidelity, right.Average(entry => entry.Probability!.Value), 1e-5);
        Assert.Equal(
            2 * device.OutcomeFidelity - 1,
            Diagnoser.Retention(estimate, Work.Silent).Single().Retention!.Value,
            1e-5
        );

        Pvm teleport = KeptTargets.Get("Teleport");
        FidelityEstimate random = FromPlan(teleport, new KrausDevice(teleport, 0.1));
        Refusal.Of(
            ErrorId.InvalidTarget,
            () => Diagnoser.Confusion(random, Work.Silent),
            "no projective measurement",
            "Get-CheckError"
        );
    }

    [Fact]
    public void The_confusion_follows_from_the_draws_of_a_target_that_is_not_Clifford()
    {
        Pvm target = KeptTargets.Get("Tilted check");
        var device = new KrausDevice(target, 0.3);
        var right = Diagnoser
            .Confusion(FromPlan(target, device), Work.Silent)
            .Where(entry => entry.Expected == entry.Outcome);
        Assert.Equal(device.OutcomeFidelity, right.Average(entry => entry.Probability!.Value), 1e-5);
    }

    private static FidelityEstimate FromTable(Pvm target, KrausDevice device)
    {
        CountSet counts = KeptDesignTests.Exact(device, KeptDesignTests.Tomography(target), _ => 1e9);
        return UnplannedEstimator.Estimate(target, counts, 0.95, PreparationError.None(target.Qubits), Work.Silent);
    }

    /// <summary>Every setting gets the same shots, however often it was drawn.</summary>
    private static FidelityEstimate FromPlan(Pvm target, KrausDevice device)
    {
        FidelityPlan plan = Planner.Plan(
            target,
            Trials.Options(0.01, 0.95) with
            {
                Shots = 100_000_000_000,
            },
            Work.Silent
        );
        return plan.Score(
            KeptDesignTests.Exact(device, plan.Settings.Select(setting => setting.Key).Distinct(), _ => 1e11)
        );
    }
}

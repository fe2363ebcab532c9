using System.Numerics;
using static QFidelity.Tests.Support.Simulated;

namespace QFidelity.Tests.Simulation;

public class LossTests
{
    private static readonly Pvm Analyser = Catalogue.Bell().Announcing(["Psi+", "Psi-"]);

    [Fact]
    public void An_analyser_has_the_figures_of_its_visibility_and_loss()
    {
        AssertFigures(1, 0.5, Device(Analyser, new()));
        AssertFigures(0.95, 0.32, Device(Analyser, new() { Visibility = 0.9, Loss = [0.2] }));
        AssertFigures(0.5, 0.5 * 0.9 * 0.4, Device(Analyser, new() { Visibility = 0, Loss = [0.1, 0.6] }));
        AssertFigures(0.925, 0.25, Device(Catalogue.Bell(), new() { Depolarizing = 0.1, Loss = [0.5] }));
        AssertFigures(
            0.9025,
            0.25,
            Device(
                Catalogue.Join([Analyser, Analyser]),
                new()
                {
                    ReadoutErrorPerBit =
                    [
                        [0.05],
                        [0],
                        [0.05],
                        [0],
                    ],
                }
            )
        );
    }

    [Theory]
    [InlineData(3, false)]
    [InlineData(5, true)]
    public void Figures_given_an_announcement_agree_with_a_density_matrix(int qubits, bool onlyPauli)
    {
        Noise noise = (onlyPauli ? OnlyPauli : AllNoise).OfDeviceAlone;
        Pvm whole = Catalogue.Ghz(qubits);
        Outcome[] announced = [Outcome.FromNumber(0, qubits), Outcome.FromNumber(5, qubits)];
        double right = 0;
        double given = 0;
        foreach (Outcome input in whole.Form.Outcomes())
        {
            double[] chances = DensityMatrix.Chances(whole, noise, [.. whole.Form.Basis(input)]);
            right += announced.Contains(input) ? chances[input.Number] : 0;
            given += announced.Sum(outcome => chances[outcome.Number]);
        }

        Pvm target = whole.Announcing(announced.Select(outcome => outcome.ToString()));
        AssertFigures(right / given, given / (1 << qubits), Device(target, noise));
    }

    [Fact]
    public void Rare_announcements_among_very_many_trials_come_at_their_rates()
    {
        // Two photons along X+ are half Phi+ and half Psi+.
        const long Trials = 1_000_000_000_000_000;
        var shots = Device(Analyser, new() { Visibility = 0.8, Loss = [0.999] })
            .Counts("X+X+", Trials)
            .ToDictionary(count => count.Outcome.ToString(), count => count.Shots);
        Assert.Equal(["01", "11", "lost"], shots.Keys.Order(StringComparer.Ordinal));
        AssertRate(0.45e-6, shots["01"], Trials);
        AssertRate(0.05e-6, shots["11"], Trials);
    }

    [Fact]
    public void Only_the_shots_that_arrive_count_against_the_limits()
    {
        const long Trials = 1_000_000_000_000;
        var counts = Device(Catalogue.Ghz(30), new() { Loss = [0.5] })
            .Counts(RandomPreparation(new Random(1), 30), Trials);
        AssertRate(Math.Pow(0.5, 30), counts.Where(count => !count.Outcome.IsLost).Sum(count => count.Shots), Trials);
    }

    [Fact]
    public void Effects_that_fall_short_of_the_identity_lose_the_rest()
    {
        Pvm target = Stabilizers("Z");
        List<string> warnings = [];
        Povm povm = LossyEffects.From(
            [Diagonal(0.6, 0.02), Diagonal(0.1, 0.2)],
            target,
            Work.Silent with
            {
                Warn = warnings.Add,
            }
        );
        Assert.Contains("loses shots", Assert.Single(warnings));

        SimulatedDevice device = Device(target, new() { Povm = povm, Loss = [0.5] });
        AssertFigures(0.8 / 0.92, 0.23, device);
        AssertRate(0.89, device.Counts("Z-", 1L << 40).Single(count => count.Outcome.IsLost).Shots, 1L << 40);
    }

    [Fact]
    public void A_missing_or_excessive_effect_is_not_taken_for_loss()
    {
        Refusal.Of(
            ErrorId.InvalidTarget,
            () => LossyEffects.From([Diagonal(0.9, 0.1)], Stabilizers("Z"), Work.Silent),
            "identity"
        );
        Refusal.Of(
            ErrorId.InvalidTarget,
            () => LossyEffects.From([Diagonal(0.9, 0.1), Diagonal(0.3, 0.2)], Stabilizers("Z"), Work.Silent),
            "identity"
        );
    }

    [Fact]
    public void Loss_and_visibility_are_checked()
    {
        Refusal.Of(ErrorId.InvalidArgument, () => Device(Analyser, new() { Visibility = 90 }), "give 0.9");
        Refusal.Of(ErrorId.InvalidArgument, () => Device(Analyser, new() { Loss = [-0.1] }), "-Loss");
        Refusal.Of(ErrorId.QubitMismatch, () => Device(Analyser, new() { Loss = [0, 0, 0] }), "3 values");
        Refusal.Of(
            ErrorId.UnsupportedNoise,
            () => Device(Catalogue.Ghz(3), new() { Visibility = 0.9 }),
            "no Bell measurement"
        );
    }

    private static Complex[][] Diagonal(double first, double second) =>
        [
            [first, 0],
            [0, second],
        ];

    private static void AssertFigures(double fidelity, double success, SimulatedDevice device)
    {
        Assert.Equal(fidelity, device.ExactFidelity!.Value, 1e-12);
        Assert.Equal(success, device.ExactSuccessProbability!.Value, 1e-12);
    }
}

using CsCheck;
using QFidelity.Tests.Designs;

namespace QFidelity.Tests.Properties;

/// <summary>For any target and any device, the mean score is the fidelity: F = Σ tr(P_k V_k) / d.</summary>
[Trait("Category", Property.Category)]
public sealed class UnbiasedScoreTests
{
    private static readonly Gen<double[]> Flips = Gen.OneOf(Gen.Const(new double[4]), Gen.Double[0, 0.1].Array[4]);

    [Fact]
    public void In_a_design() =>
        Gen.Select(Generators.Targets, Generators.Seeds, Flips, Trial.Of)
            .Holds(cases: 25, trial =>
            {
                Design design = Designer.For(trial.Target, new Accuracy(0.01, 0.95), maxSettings: null, Work.Silent);
                Design corrected = design.Corrected(
                    PreparationError.From(trial.Flips, trial.Target.Qubits),
                    Work.Silent
                );
                DesignTests.AssertMean(trial.Fidelity, corrected, trial.Device);
            });

    [Fact]
    public void In_a_design_for_a_kept_state() =>
        Gen.Select(Generators.KeptTargets, Gen.Double[0, 1])
            .Holds(cases: 8, (target, noise) =>
            {
                Design design = Designer.For(target, new Accuracy(0.01, 0.95), maxSettings: null, Work.Silent);
                KeptDesignTests.AssertMeans(target, design, new KrausDevice(target, noise));
            });

    [Fact]
    public void In_a_table_with_unequal_shots() =>
        Gen.Select(Generators.Targets.Where(target => target.Qubits <= 3), Generators.Seeds, Flips, Trial.Of)
            .Holds(cases: 12, trial =>
            {
                // The counts are those expected of about 1e9 shots a row, so rounding is their only error.
                var random = new Random(trial.Seed);
                var counts = new CountSet();
                foreach (
                    Preparation preparation in CountTables.Everything(trial.Target.Qubits).Select(Preparation.Parse)
                )
                {
                    double shots = random.Next(1, 6) * 2e8;
                    foreach (var (number, chance) in trial.Device.Chances(preparation).Index())
                        counts.Add(
                            preparation,
                            Outcome.FromNumber(number, trial.Target.OutcomeBits),
                            (long)Math.Round(shots * chance)
                        );
                }

                Assert.Equal(trial.Fidelity, counts.Unplanned(trial.Target, trial.Flips).RawFidelity, 1e-6);
            });

    /// <summary>A device with random effects and a faulty source, and its fidelity from plain matrices.</summary>
    private sealed record Trial(Pvm Target, int Seed, double[] Flips, SimulatedDevice Device, double Fidelity)
    {
        public static Trial Of(Pvm target, int seed, double[] flips)
        {
            int qubits = target.Qubits;
            Noise noise = RandomEffects.For(target, seed) with { PreparationError = flips[..qubits] };
            var overlaps = noise.Povm!.Effects.Zip(target.Form.ToDense().Projectors, (effect, projector) =>
                Operators.Trace(Operators.Projector(effect, qubits), Operators.Projector(projector, qubits))
            );
            return new Trial(
                target,
                seed,
                flips[..qubits],
                Simulated.Device(target, noise),
                overlaps.Sum() / (1 << qubits)
            );
        }
    }
}

using MathNet.Numerics.LinearAlgebra;
using Complex = System.Numerics.Complex;

namespace QFidelity.Tests.Support;

/// <summary>
/// A Bell analyser that announces Psi+ and Psi-, as matrices, with its two figures worked out from their definitions.
/// </summary>
/// <param name="Visibility">The two Psi states are told apart with the chance (1 + v) / 2.</param>
/// <param name="Leak">The chance that a Phi state gives each announcement.</param>
/// <param name="PlusEfficiency">That of the detectors for Psi+, those for Psi- having 1.</param>
/// <param name="VerticalTransmission">The chance that a V photon arrives, an H photon having 1.</param>
/// <param name="Loss">The chance that each photon is lost, whatever it is.</param>
internal sealed record Analyser(
    double Visibility = 0.9,
    double Leak = 0.01,
    double PlusEfficiency = 1,
    double VerticalTransmission = 1,
    double Loss = 0
)
{
    public static Pvm Target { get; } = Catalogue.Bell().Announcing(["Psi+", "Psi-"]);

    public double Fidelity =>
        ((Psi(1) * Effect(1)).Trace() + (Psi(-1) * Effect(-1)).Trace()) / (Effect(1) + Effect(-1)).Trace();

    public double Success => (Effect(1) + Effect(-1)).Trace() / 4 * (1 - Loss) * (1 - Loss);

    public SimulatedDevice Device()
    {
        var none = Matrix<double>.Build.Dense(4, 4);
        Complex[][][] effects =
        [
            .. new[] { none, Effect(1), none, Effect(-1) }.Select(effect => effect.ToComplex().ToRowArrays()),
        ];
        var noise = new Noise
        {
            Povm = LossyEffects.From(effects, Target, Work.Silent),
            Loss = Loss > 0 ? [Loss] : null,
        };
        return new SimulatedDevice(Target, noise, Work.Silent);
    }

    /// <summary>Rows for all 36 inputs, or another grid, with their lost trials.</summary>
    public static CountSet Table(SimulatedDevice device, Func<int, long> trials, long seed, params string[] states)
    {
        states = states.Length > 0 ? states : ["X+", "X-", "Y+", "Y-", "Z+", "Z-"];
        var inputs = from first in states from second in states select Preparation.Parse(first + second);
        Setting[] settings = [.. inputs.Select((input, row) => new Setting(Target, row + 1, input, trials(row)))];

        var counts = new CountSet();
        device.Run(
            settings,
            seed,
            (setting, answer) =>
                counts.Add(answer.Append(new(Outcome.Lost, 0)).Select(count => CountRow.Of(setting.Key, count))),
            Work.Silent
        );
        return counts;
    }

    /// <summary>
    /// The same table as a lab without heralds has it: no lost trials, and an exposure only if asked for.
    /// </summary>
    public static CountSet EventsOnly(CountSet table, bool withExposures)
    {
        var events = new CountSet();
        foreach (SettingKey key in table.Keys)
        {
            var rows = Target.Announced!.Select(outcome =>
                CountRow.Of(key, new(outcome, table[key].GetValueOrDefault(outcome)))
            );
            events.Add(rows.Select(row => row with { Exposure = withExposures ? table.ShotsOf(key) / 1000.0 : null }));
        }

        return events;
    }

    private static Matrix<double> Psi(int sign)
    {
        var state = Vector<double>.Build.DenseOfArray([0, 1, sign, 0]);
        return state.OuterProduct(state) / 2;
    }

    private Matrix<double> Effect(int sign)
    {
        var phis = Matrix<double>.Build.DenseOfDiagonalArray([1, 0, 0, 1]);
        var ideal = (1 + Visibility) / 2 * Psi(sign) + (1 - Visibility) / 2 * Psi(-sign) + Leak * phis;

        double amplitude = Math.Sqrt(VerticalTransmission);
        var arriving = Matrix<double>.Build.DenseOfDiagonalArray([1, amplitude, amplitude, amplitude * amplitude]);
        return (sign > 0 ? PlusEfficiency : 1) * arriving * ideal * arriving;
    }
}

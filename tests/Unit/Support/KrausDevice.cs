using System.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace QFidelity.Tests.Support;

/// <summary>
/// A device given by matrices: a target's operators with random ones added, so that it errs in every way at once. Its
/// figures come straight from their definitions.
/// </summary>
internal sealed class KrausDevice : Device
{
    private readonly int _outputs;
    private readonly int _bits;
    private readonly Matrix<Complex>?[] _ideal;
    private readonly Matrix<Complex>[][] _actual;

    public KrausDevice(Pvm target, double strength, int seed = 1)
        : base(target.Qubits)
    {
        _outputs = target.OutputQubits;
        _bits = target.OutcomeBits;
        int rows = 1 << _outputs;
        int columns = 1 << Qubits;
        _ideal =
        [
            .. target
                .Instrument!.ToKraus(Work.Silent)
                .Operators.Select(vector => vector is null ? null : Matrix<Complex>.Build.Dense(rows, columns, vector)),
        ];

        var normal = new Normal(0, strength / Math.Sqrt(rows << _bits), new Random(seed));
        Matrix<Complex> Stray() => Matrix<Complex>.Build.Random(rows, columns, normal);
        Matrix<Complex>[][] raw =
        [
            .. _ideal.Select(ideal => new[] { ideal is null ? Stray() : ideal + Stray(), Stray() }),
        ];
        var total = raw.SelectMany(own => own)
            .Select(m => m.ConjugateTransposeThisAndMultiply(m))
            .Aggregate((a, b) => a + b);
        Matrix<Complex> normaliser = total.Cholesky().Factor.ConjugateTranspose().Inverse();
        _actual = [.. raw.Select(own => Array.ConvertAll(own, m => m * normaliser))];
    }

    /// <summary>By input and then by output, the chance that its sign is wrong.</summary>
    public double[]? Flips { get; init; }

    /// <summary>Σ_k Σ_M |tr(K_k† M)|² / (d · tr K_k†K_k).</summary>
    public double Fidelity => FidelityTo(ideal => ideal);

    /// <summary>Σ_k tr(K_k†K_k V_k) / d.</summary>
    public double OutcomeFidelity => Sum((ideal, m) => Math.Pow((m * ideal.ConjugateTranspose()).FrobeniusNorm(), 2));

    /// <summary>The fidelity to a target whose operators are changed in some way.</summary>
    public double FidelityTo(Func<Matrix<Complex>, Matrix<Complex>> change) =>
        Sum(
            (ideal, m) =>
                Math.Pow(
                    change(ideal).ConjugateTransposeThisAndMultiply(m).Trace().Magnitude / ideal.FrobeniusNorm(),
                    2
                )
        );

    /// <summary>Every outcome of a setting, with its chance.</summary>
    public (Outcome Outcome, double Chance)[] Chances(SettingKey key)
    {
        double[] flips = Flips ?? new double[Qubits + _outputs];
        Matrix<Complex> input = Mixed(key.Preparation.Axes, key.Preparation.Signs, flips[..Qubits]);
        BitString[] finals =
        [
            .. Enumerable.Range(0, 1 << _outputs).Select(final => BitString.FromNumber(final, _outputs)),
        ];
        Matrix<Complex>[] readings = Array.ConvertAll(finals, final =>
            Mixed(key.Readout!.Axes, final, flips[Qubits..])
        );
        return
        [
            .. from outcome in Enumerable.Range(0, _actual.Length)
            let left = _actual[outcome].Select(m => m * input * m.ConjugateTranspose()).Aggregate((a, b) => a + b)
            from final in Enumerable.Range(0, finals.Length)
            select (
                new Outcome(BitString.FromNumber(outcome, _bits), finals[final]),
                (readings[final] * left).Trace().Real
            ),
        ];
    }

    public static Matrix<Complex> Pauli(char letter) =>
        Matrix<Complex>.Build.DenseOfRowMajor(
            2,
            2,
            letter switch
            {
                'X' => [0, 1, 1, 0],
                'Y' => [0, -Complex.ImaginaryOne, Complex.ImaginaryOne, 0],
                'Z' => [1, 0, 0, -1],
                _ => [1, 0, 0, 1],
            }
        );

    internal override void Run(IReadOnlyList<Setting> settings, long seed, AnswerHandler answered, Work work)
    {
        foreach (Setting setting in settings)
        {
            var chances = Chances(setting.Key);
            var random = new SeededRandom(seed, RandomStream.Device, setting.Id);
            var hits = Sampling.Multinomial(setting.Shots, [.. chances.Select(entry => entry.Chance)], random);
            answered(setting, [.. hits.Select(hit => new OutcomeCount(chances[hit.Index].Outcome, hit.Count))]);
        }
    }

    /// <summary>The product of (1 ± (1 − 2e) σ) / 2.</summary>
    private static Matrix<Complex> Mixed(PauliString axes, BitString signs, double[] flips) =>
        flips
            .Select((flip, qubit) => (Pauli('I') + (signs[qubit] ? -1 : 1) * (1 - 2 * flip) * Pauli(axes[qubit])) / 2)
            .Aggregate((a, b) => a.KroneckerProduct(b));

    private double Sum(Func<Matrix<Complex>, Matrix<Complex>, double> term) =>
        _ideal.Zip(_actual, (ideal, own) => ideal is null ? 0 : own.Sum(m => term(ideal, m))).Sum() / (1 << Qubits);
}

using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace QFidelity.Tests.Targets;

public class PovmTests
{
    [Fact]
    public void An_entry_that_underflows_counts_as_zero()
    {
        const double Tiny = 1e-320;
        var povm = Povm.From([Effect(1), Effect(-1)], Work.Silent);
        Assert.Equal(0.4, Operators.Projector(povm.Effects[0], 2)[0, 3].Real, 1e-12);

        // (1 ± 0.8 XX) / 2, and a trace of something else.
        static Complex[][] Effect(double sign) =>
            [
                [0.5, 0, 0, sign * 0.4],
                [0, 0.5, sign * 0.4, 0],
                [0, sign * 0.4, 0.5, new Complex(0, Tiny)],
                [sign * 0.4, 0, new Complex(0, -Tiny), 0.5],
            ];
    }

    [Fact]
    public void The_dilated_SIC_gives_the_chances_of_its_four_vertices()
    {
        string[] vertices = ["+++", "+--", "-+-", "--+"];
        AssertDilates(
            Catalogue.Sic(),
            2,
            vertices.ToDictionary(
                signs => signs,
                signs =>
                    signs
                        .Zip("XYZ", (sign, axis) => Operators.Pauli($"{sign}{axis}".TrimStart('+')) / Math.Sqrt(3))
                        .Aggregate(Operators.Pauli("I"), (sum, term) => sum + term) / 4
            )
        );
    }

    [Fact]
    public void The_dilated_MUB_gives_the_chances_of_the_six_eigenstates() =>
        AssertDilates(
            Catalogue.Mub(),
            3,
            "XYZ"
                .SelectMany(axis =>
                    new[]
                    {
                        ($"{axis}+", Operators.Projector([$"{axis}"], "0") / 3),
                        ($"{axis}-", Operators.Projector([$"{axis}"], "1") / 3),
                    }
                )
                .ToDictionary()
        );

    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(1, 3, 1)]
    [InlineData(2, 4, 1)]
    [InlineData(2, 4, 2)]
    [InlineData(3, 5, 4)]
    public void A_dilated_random_POVM_gives_the_chances_of_its_effects(int qubits, int dilated, int rank)
    {
        // The leading amplitudes of a larger basis are the vectors of a POVM.
        Pvm basis = Catalogue.Random(dilated, rank, Work.Silent);
        Matrix<Complex>[] effects =
        [
            .. basis
                .Form.Outcomes()
                .Select(outcome => basis.GetState($"{outcome}")[..(1 << qubits)])
                .Chunk(rank)
                .Select(vectors => Operators.Projector(vectors, qubits)),
        ];
        AssertDilates(
            Catalogue.FromPovm([.. effects.Select(effect => effect.ToRowArrays())], Work.Silent),
            dilated,
            effects.Index().ToDictionary(effect => $"{effect.Index}", effect => effect.Item)
        );
    }

    [Fact]
    public void Rounding_in_the_effects_is_removed()
    {
        Pvm trine = Catalogue.FromPovm(
            [
                [
                    [0.667, 0],
                    [0, 0],
                ],
                [
                    [0.167, 0.289],
                    [0.289, 0.5],
                ],
                [
                    [0.167, -0.289],
                    [-0.289, 0.5],
                ],
            ],
            Work.Silent
        );
        Assert.Equal(["0", "1", "2", null], trine.Effects!.Select(row => row.Effect));
        Assert.Equal(Math.Sqrt(2.0 / 3), trine.GetState("00")[0].Magnitude, 1e-3);
    }

    [Fact]
    public void Matrices_that_are_no_POVM_are_refused()
    {
        Refused(
            "do not sum to the identity",
            [
                [1, 0],
                [0, 0.5],
            ]
        );
        Refused(
            "Effect 0 is not Hermitian",
            [
                [1, 0.5],
                [0, 1],
            ]
        );
        Refused(
            "Effect 0 is not positive",
            [
                [0.5, 0.7],
                [0.7, 0.5],
            ],
            [
                [0.5, -0.7],
                [-0.7, 0.5],
            ]
        );
        Refused(
            "Effect 1 is not a 2 by 2",
            [
                [1, 0],
                [0, 0],
            ],
            [
                [1],
            ]
        );
        Refused(
            "NaN",
            [
                [1, 0],
                [0, double.NaN],
            ]
        );
        Refused("0 rows");

        static void Refused(string reason, params Complex[][][] effects) =>
            Refusal.Of(ErrorId.InvalidTarget, () => Catalogue.FromPovm(effects, Work.Silent), reason);
    }

    private static void AssertDilates(Pvm target, int dilated, Dictionary<string, Matrix<Complex>> effects)
    {
        Assert.Equal(dilated, target.Qubits);
        int size = effects.Values.First().RowCount,
            qubits = BitOperations.Log2((uint)size),
            spacing = (1 << dilated) / size;
        for (int seed = 0; seed < 10; seed++)
        {
            Complex[] state = Catalogue.Random(qubits, 100 + seed, Work.Silent).GetState(new string('0', qubits));
            var chances = target.Effects!.ToLookup(
                row => row.Effect,
                row =>
                    Math.Pow(
                        state
                            .Select(
                                (amplitude, index) =>
                                    Complex.Conjugate(target.GetState(row.Outcome)[index * spacing]) * amplitude
                            )
                            .Aggregate(Complex.Add)
                            .Magnitude,
                        2
                    )
            );
            Assert.All(effects, effect =>
                Assert.Equal(
                    Operators.Trace(effect.Value, Operators.Projector([state], qubits)),
                    chances[effect.Key].Sum(),
                    1e-10
                )
            );
            Assert.Equal(0, chances[null].Sum(), 1e-10);
        }
    }
}

using System.Numerics;

namespace QFidelity.Tests.Algebra;

public class TransformTests
{
    [Fact]
    public void The_Walsh_Hadamard_transform_is_its_defining_sum()
    {
        var random = new Random(6);
        for (int size = 1; size <= 1024; size *= 2)
        {
            double[] values = [.. Enumerable.Range(0, size).Select(_ => (double)random.Next(100))],
                transformed = [.. values];
            WalshHadamard.Transform(transformed);
            Assert.Equal(
                Enumerable
                    .Range(0, size)
                    .Select(z =>
                        values.Select((value, j) => int.IsOddInteger(int.PopCount(z & j)) ? -value : value).Sum()
                    ),
                transformed
            );
        }
    }

    [Theory]
    [InlineData(6, 1)]
    [InlineData(6, 5)]
    [InlineData(7, 1)]
    [InlineData(7, 40)]
    [InlineData(8, 3)]
    [InlineData(9, 2)]
    public void The_vector_kernel_agrees_with_its_fallback_at_any_rank(int qubits, int largestRank)
    {
        // Thirteen outcomes leave the last vector's lanes partly empty.
        var random = new Random(qubits);
        Complex[][][] projectors =
        [
            .. Enumerable
                .Range(0, 13)
                .Select(_ =>
                    Enumerable
                        .Range(0, random.Next(1, largestRank + 1))
                        .Select(_ =>
                            Enumerable
                                .Range(0, 1 << qubits)
                                .Select(_ =>
                                    Complex.FromPolarCoordinates(random.NextDouble() / 10, 7 * random.NextDouble())
                                )
                                .ToArray()
                        )
                        .ToArray()
                ),
        ];
        double[] expected = WeightKernel.Fallback(projectors, qubits, Work.Silent),
            actual = WeightKernel.Vectorised(projectors, qubits, Work.Silent);
        Assert.InRange(expected.Zip(actual, (a, b) => Math.Abs(a / b - 1)).Max(), 0, 1e-11);
    }

    [Fact]
    public void The_vector_kernel_finds_a_stabilizer_group_and_nothing_beside_it()
    {
        Block block = Simulated.Stabilizers(Examples.RandomGenerators(new Random(7), 7, 7)).Form;
        Assert.Equal(
            block.Weights(Work.Silent).Select(weight => weight.Pauli),
            block.ToDense().Weights(Work.Silent).Select(weight => weight.Pauli)
        );
    }

    [Fact]
    public void One_coefficient_is_the_same_as_in_the_whole_table()
    {
        Complex[][] vectors =
        [
            .. Catalogue.Random(3, 8, Work.Silent).Form.ToDense().Projectors.Take(2).Select(basis => basis[0]),
        ];
        Assert.All(PauliTransform.Coefficients(vectors, 3).Index(), entry =>
            Assert.Equal(entry.Item, PauliTransform.Coefficient(vectors, entry.Index / 8, entry.Index % 8), 1e-12)
        );
    }

    [Fact]
    public void The_chances_on_an_axis_string_are_those_of_its_product_states()
    {
        Complex[] state = Catalogue.Random(2, 9, Work.Silent).GetState("00");
        foreach (AxisString axes in AxisString.All(2))
        {
            Assert.All(axes.Chances([state]).Index(), chance =>
            {
                string preparation = Preparation.Product(axes, chance.Index).ToString();
                var input = Operators.Projector(
                    [$"{preparation[0]}I", $"I{preparation[2]}"],
                    $"{preparation[1]}{preparation[3]}".Replace('+', '0')
                );
                Assert.Equal(Operators.Trace(input, Operators.Projector([state], 2)), chance.Item, 1e-12);
                Assert.Equal(
                    (axes, chance.Index),
                    (Preparation.Parse(preparation).AxisString, Preparation.Parse(preparation).Signs.Number)
                );
            });
        }
    }

    [Theory]
    [InlineData(1 - 2e-5)]
    [InlineData(1 - 1e-9)]
    [InlineData(1 + 9e-6)]
    public void The_entropy_is_smooth_through_order_one(double alpha) =>
        Assert.Equal(
            Math.Log(2) * (1.5 - (alpha - 1) * Math.Log(2) / 8),
            Spectrum.Of([0.5, 0.25, 0.25]).Entropy(alpha),
            1e-10
        );

    [Fact]
    public void A_huge_order_does_not_overflow() =>
        Assert.Equal(Math.Log(2), Spectrum.Of([0.5, 0.25, 0.25]).Entropy(double.MaxValue), 1e-12);
}

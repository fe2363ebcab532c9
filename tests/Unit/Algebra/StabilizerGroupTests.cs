namespace QFidelity.Tests.Algebra;

public class StabilizerGroupTests
{
    [Fact]
    public void Strings_commute_and_multiply_as_their_matrices_do()
    {
        foreach (
            var (first, second) in Operators
                .Words(3)
                .SelectMany(first => Operators.Words(3).Select(second => (first, second)))
        )
        {
            var (a, b) = (Operators.Pauli("-" + first), Operators.Pauli(second));
            PauliString product = PauliString.FromLetters(first),
                other = PauliString.FromLetters(second);
            product.Negative = true;
            bool commute = (a * b).Equals(b * a);
            Assert.Equal(commute, Bits.IsZero(new Tableau(3, [product]).Anticommuting(other)));
            if (!commute)
                continue;
            product.MultiplyBy(other);
            Operators.AssertClose(a * b, Operators.Pauli(product.ToString()));
        }
    }

    [Fact]
    public void Axis_checks_span_exactly_the_elements_that_enumeration_finds()
    {
        var random = new Random(5);
        for (int round = 0; round < 60; round++)
        {
            int qubits = random.Next(1, 6);
            var block = (StabilizerBlock)
                Simulated.Stabilizers(Examples.RandomGenerators(random, qubits, random.Next(1, qubits + 1))).Form;
            if (round % 2 == 0)
                block = new StabilizerBlock(
                    qubits,
                    [.. block.Generators, block.Product([(1UL << block.OutcomeBits) - 1])]
                );
            var elements = Operators
                .Words(block.OutcomeBits, "01")
                .ToDictionary(bits => bits, bits => block.Product(Bits.Parse(bits)));
            foreach (string axes in Operators.Words(qubits, "XYZ"))
            {
                var expected = elements.Where(element =>
                    element.Value.Letters().Zip(axes).All(pair => pair.First == pair.Second || pair is ('I', 'Z'))
                );
                var checks = AxisChecks.Find(block.Group(Work.Silent), PauliString.FromLetters(axes));
                Assert.Equal(
                    expected.Select(element => $"{element.Key} {element.Value}"),
                    Coset(checks)
                        .Select(check => $"{Bits.Text(check.OutcomeBits, block.OutcomeBits)} {check.Pauli}")
                        .Order(StringComparer.Ordinal)
                );
            }
        }
    }

    private static List<ParityCheck> Coset(AxisChecks checks)
    {
        List<ParityCheck> coset = checks.First is null ? [] : [checks.First];
        foreach (ParityCheck generator in checks.ZOnly)
        {
            List<ParityCheck> moved = coset.ConvertAll(check => check.Clone());
            moved.ForEach(check => check.MultiplyBy(generator));
            coset.AddRange(moved);
        }

        return coset;
    }
}

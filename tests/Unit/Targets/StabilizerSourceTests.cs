namespace QFidelity.Tests.Targets;

public class StabilizerSourceTests
{
    [Fact]
    public void Generators_and_their_synthesised_circuit_give_the_same_projectors()
    {
        var random = new Random(3);
        for (int round = 0; round < 100; round++)
        {
            int qubits = random.Next(1, 5);
            string[] generators = Examples.RandomGenerators(random, qubits, random.Next(1, qubits + 1));
            var expected = Operators
                .Words(generators.Length, "01")
                .ToDictionary(outcome => outcome, outcome => Operators.Projector(generators, outcome));
            Pvm target = Simulated.Stabilizers(generators);
            Examples.AssertMeasures(expected, target.Form);
            Assert.All(Examples.Effects(target.Realization(Work.Silent)!.Circuit), effect =>
                Operators.AssertClose(expected[effect.Key], effect.Value)
            );
        }
    }

    [Theory]
    [InlineData(64, 64)]
    [InlineData(330, 70)]
    public void A_synthesised_circuit_wider_than_a_word_measures_its_generators(int qubits, int count)
    {
        string[] generators = Examples.RandomGenerators(new Random(4), qubits, count);
        Pvm again = Catalogue.FromCircuit(
            "",
            Simulated.Stabilizers(generators).Realization(Work.Silent)!.Circuit,
            [],
            Work.Silent
        );
        Assert.Equal(generators, ((StabilizerBlock)again.Form).Generators.Select(pauli => pauli.ToString()));
    }

    [Fact]
    public void Generators_may_be_written_as_other_tools_print_them() =>
        Assert.Equal("Stabilizer(XXI, -ZZI)", Simulated.Stabilizers(" +xx_", "−ZZ_").Name);

    [Theory]
    [InlineData("do not commute", "XX", "ZI")]
    [InlineData("follows from generator 0 and 1", "XX", "ZZ", "YY")]
    [InlineData("follows from generator 0,", "ZZ", "-ZZ")]
    [InlineData("is the identity", "II")]
    [InlineData("Pad the shorter", "XX", "Z")]
    [InlineData("not a Pauli string", "X0X1")]
    [InlineData("not a Pauli string", "-")]
    [InlineData("no generators")]
    public void Generators_that_are_no_measurement_are_refused(string reason, params string[] generators) =>
        Refusal.Of(ErrorId.InvalidTarget, () => Simulated.Stabilizers(generators), reason);
}

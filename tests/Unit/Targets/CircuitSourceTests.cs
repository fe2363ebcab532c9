namespace QFidelity.Tests.Targets;

public class CircuitSourceTests
{
    [Theory]
    [InlineData]
    [InlineData("t", "ch", "ccx", "ccx")]
    public void A_circuit_with_ancillas_is_accepted_exactly_when_its_effects_are_projectors(params string[] others)
    {
        var random = new Random(2);
        int accepted = 0;
        const int Rounds = 400;
        for (int round = 0; round < Rounds; round++)
        {
            int qubits = random.Next(2, 5);
            Circuit circuit = Examples.RandomCircuit(
                random,
                qubits,
                random.Next(8),
                random.Next(1, qubits + 1),
                others
            );
            int[] ancillas = [.. Enumerable.Range(0, qubits).OrderBy(_ => random.Next()).Take(random.Next(1, qubits))];
            var effects = Examples.Effects(circuit, ancillas);
            if (effects.Values.All(effect => (effect * effect - effect).FrobeniusNorm() < 1e-9))
            {
                Examples.AssertMeasures(effects, Catalogue.FromCircuit("", circuit, ancillas, Work.Silent).Form);
                accepted++;
            }
            else
            {
                Refusal.Of(
                    ErrorId.InvalidTarget,
                    () => Catalogue.FromCircuit("", circuit, ancillas, Work.Silent),
                    "not projective"
                );
            }
        }

        Assert.InRange(accepted, Rounds / 10, Rounds - Rounds / 10);
    }

    [Fact]
    public void A_check_through_an_ancilla_keeps_the_stabilizer_form()
    {
        Pvm check = Examples.Import(
            "qreg q[3]; creg c[1]; h q[0]; cx q[0],q[1]; cy q[0],q[2]; h q[0]; measure q[0]->c[0];",
            0
        );
        Assert.Equal(["XY"], Generators(check));
        Refusal.Of(ErrorId.InvalidTarget, () => check.GetState("0"), "not rank one");
    }

    [Fact]
    public void Projectors_of_unequal_rank_can_have_a_negative_entropy()
    {
        // The weights are 5/8 and three of 1/8.
        Pvm both = Examples.Import("qreg q[3]; creg c[1]; ccx q[0],q[1],q[2]; measure q[2]->c[0];", 2);
        Assert.Equal(-Math.Log(5.0 / 8) - Math.Log(2), both.Form.Entropy(double.PositiveInfinity, Work.Silent), 1e-12);
    }

    [Fact]
    public void Ancillas_must_be_some_of_the_qubits()
    {
        Refusal.Of(
            ErrorId.InvalidArgument,
            () => Examples.Import("qreg q[9]; cx q[3],q[8];", 8),
            "Ancilla 8",
            "0 to 1"
        );
        Refusal.Of(ErrorId.InvalidTarget, () => Examples.Import("qreg q[2]; cx q[0],q[1];", 0, 1), "Every qubit");
    }

    [Fact]
    public void Independent_blocks_stay_apart_and_one_too_wide_names_its_gate()
    {
        string pairs = string.Concat(Enumerable.Range(0, 20).Select(qubit => $"ch q[{qubit}], q[{qubit + 20}];"));
        Assert.Equal(
            Enumerable.Repeat(2, 20),
            Examples.Import($"qreg q[40]; {pairs}").Parts.Select(part => part.Block.Qubits)
        );
        Refusal.Of(
            ErrorId.LimitExceeded,
            () => Examples.Import("qreg a[1]; qreg q[30]; cx a[0], q;\nt a[0];"),
            "'t' on line 2"
        );
    }

    [Theory]
    [InlineData("pi/2")]
    [InlineData("1.570796")]
    public void Ghz_on_5000_qubits_is_the_same_by_name_by_generators_and_in_native_gates(string angle)
    {
        const int Qubits = 5000;
        string[] generators =
        [
            new('X', Qubits),
            .. Enumerable.Range(1, Qubits - 1).Select(qubit => "Z" + "Z".PadLeft(qubit, 'I').PadRight(Qubits - 1, 'I')),
        ];
        Pvm[] targets =
            angle == "pi/2" ? [Native(), Catalogue.Ghz(Qubits), Simulated.Stabilizers(generators)] : [Native()];
        Assert.All(targets, target =>
        {
            Assert.True(generators.SequenceEqual(Generators(target)));
            Assert.Equal(
                (true, 0.0, -Qubits),
                (
                    target.IsRankOne,
                    target.Form.Entropy(2, Work.Silent),
                    target.Form.Weights(Work.Silent).First().Log2Weight
                )
            );
        });

        Pvm Native() =>
            Examples.Import(
                $"qreg a[1]; qreg q[{Qubits - 1}]; cx a[0], q; rz({angle}) a[0]; sx a[0]; rz({angle}) a[0];"
            );
    }

    private static IEnumerable<string> Generators(Pvm target) =>
        Assert.IsType<StabilizerBlock>(target.Form).Generators.Select(pauli => pauli.ToString());
}

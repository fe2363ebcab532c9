using System.Numerics;
using static QFidelity.Circuits.Instruction;
using static QFidelity.Tests.Support.KeptTargets;

namespace QFidelity.Tests.Targets;

public class KeepingSourceTests
{
    [Fact]
    public void Flows_and_operators_agree_on_random_circuits()
    {
        var random = new Random(13);
        int kept = 0;
        int refused = 0;
        int projective = 0;
        for (int trial = 0; trial < 600; trial++)
        {
            int wires = random.Next(2, 5);
            Instruction[] steps = RandomSteps(random, wires);
            int[] ancillas = [.. Enumerable.Range(1, wires - 1).Where(_ => random.Next(3) == 0)];
            int[] outputs =
            [
                .. Enumerable
                    .Range(0, wires)
                    .Where(wire => wire == 0 || random.Next(4) > 0)
                    .OrderBy(_ => random.Next()),
            ];

            // T and its inverse on every wire change nothing, but rule the flows out.
            var detour = Enumerable.Range(0, wires).SelectMany(wire => new[] { On("t", wire), On("tdg", wire) });
            Pvm? byFlows = OrNull(() => Of(wires, steps, ancillas, outputs));
            Pvm? byOperators = OrNull(() => Of(wires, [.. detour, .. steps], ancillas, outputs));
            Assert.Equal(byFlows is null, byOperators is null);
            if (byFlows is null || byOperators is null)
            {
                refused++;
                continue;
            }

            kept++;
            Assert.NotNull(byFlows.Instrument!.Flows);
            Assert.All(byOperators.Instrument!.Parts, part => Assert.IsType<KrausForm>(part.Form));
            AssertSame(
                byFlows.Instrument.ToKraus(Work.Silent).Operators,
                byOperators.Instrument.ToKraus(Work.Silent).Operators
            );

            Assert.Equal(byFlows.OutcomeTarget is null, byOperators.OutcomeTarget is null);
            if (byFlows.OutcomeTarget is null)
                continue;
            projective++;
            DenseBlock first = byFlows.OutcomeTarget.Form.ToDense();
            DenseBlock second = byOperators.OutcomeTarget!.Form.ToDense();
            for (int outcome = 0; outcome < first.Projectors.Count; outcome++)
                Simulated.AssertClose(first.Coefficients(outcome), second.Coefficients(outcome));
        }

        Assert.True(
            kept > 150 && refused > 100 && projective > 60,
            $"{kept} kept, {refused} refused, {projective} projective"
        );
    }

    [Fact]
    public void A_parity_check_is_its_projectors()
    {
        Complex[] even = new Complex[16];
        Complex[] odd = new Complex[16];
        even[0b0000] = even[0b1111] = odd[0b0101] = odd[0b1010] = 1;
        AssertSame([even, odd], Get("ZZ check").Instrument!.ToKraus(Work.Silent).Operators);
        AssertSame([even, odd], Keeping(Simulated.Stabilizers("ZZ")).Instrument!.ToKraus(Work.Silent).Operators);
    }

    [Fact]
    public void Teleportation_is_the_identity_whatever_the_outcome()
    {
        Pvm target = Get("Teleport");
        Complex[] half = [0.5, 0, 0, 0.5];
        AssertSame([half, half, half, half], target.Instrument!.ToKraus(Work.Silent).Operators);
        Assert.Null(target.OutcomeTarget);
        Assert.Equal(
            (1, 1, 2, false, false),
            (target.Qubits, target.OutputQubits, target.OutcomeBits, target.IsRankOne, target.IsStabilizer)
        );
    }

    [Theory]
    [InlineData("Bell")]
    [InlineData("Ejm")]
    [InlineData("Vectors")]
    public void A_basis_keeps_its_own_states(string name)
    {
        Pvm target = Get(name);
        var projectors = Enumerable
            .Range(0, 4)
            .Select(outcome => target.GetState(Bits.Text(outcome, 2)))
            .Select(state =>
                state.SelectMany(input => state.Select(output => Complex.Conjugate(input) * output)).ToArray()
            );
        AssertSame([.. projectors], target.Instrument!.ToKraus(Work.Silent).Operators);
    }

    [Theory]
    [InlineData("id")]
    [InlineData("t")]
    public void Discarded_information_is_refused_naming_the_qubit(string gate)
    {
        // Qubits 1 and 3 are entangled too, but with nothing that matters.
        Instruction[] start = [On(gate, 0), On("h", 1), On("cx", 1, 3), On("cz", 0, 2), On("cz", 2, 3), On("cx", 0, 2)];
        Refusal.Of(
            ErrorId.InvalidTarget,
            () => Of(4, start, [1, 2, 3]),
            "discards information",
            "qubit 2 ends up",
            "-Output"
        );
        Refusal.Of(
            ErrorId.InvalidTarget,
            () => Of(4, [.. start, new Reset(2) { Line = 9 }], [1, 2, 3]),
            "qubit 2 is reset on line 9"
        );
        Refusal.Of(
            ErrorId.InvalidTarget,
            () => Of(4, [.. start, new Measure(2, null)], [1, 2, 3]),
            "measurement of qubit 2 is not recorded"
        );
        Refusal.Of(ErrorId.InvalidTarget, () => Of(3, [On(gate, 0), .. Teleport()], [1, 2]), "qubit 2 ends up");
    }

    [Fact]
    public void A_large_circuit_must_be_Clifford()
    {
        Instruction[] chain = [.. Enumerable.Range(1, 5).Select(wire => On("cx", 0, wire)), new Measure(5, 0)];
        Assert.NotNull(Of(6, chain).Instrument!.Flows);
        Refusal.Of(
            ErrorId.LimitExceeded,
            () => Of(6, [.. chain, On("t", 2) with { Line = 7 }]),
            "non-Clifford gate 't' on line 7"
        );
        Refusal.Of(
            ErrorId.LimitExceeded,
            () => Of(6, [.. chain, On("h", 2) with { Condition = Condition.BitIs(0, true) }]),
            "conditional gate 'h'"
        );
    }

    [Fact]
    public void Outputs_are_checked()
    {
        Refusal.Of(ErrorId.InvalidArgument, () => Keeping(Catalogue.Bell(), [0, 2]), "Output 2 is not a qubit");
        Refusal.Of(ErrorId.InvalidArgument, () => Keeping(Catalogue.Bell(), [1, 1]), "twice");
        Refusal.Of(ErrorId.InvalidTarget, () => Keeping(Catalogue.Bell(), [1]), "qubit 0 ends up");
    }

    [Fact]
    public void What_judges_outcomes_alone_refuses_it_by_name()
    {
        Pvm target = Get("Bell");
        Refusal.Of(ErrorId.InvalidTarget, () => Catalogue.Join([target, Catalogue.Bell()]), "-KeepsState to all");
        Refusal.Of(
            ErrorId.InvalidTarget,
            () => PaperProtocol.For(Protocol.Efficient, target),
            "Efficient",
            "Bell keeps its state"
        );
        Refusal.Of(ErrorId.InvalidTarget, () => _ = target.Form, "Bell", "-KeepsState");
        Assert.Equal([Protocol.Optimized], Costs.Applicable(target));
    }

    [Fact]
    public void Feed_forward_counts_in_the_outcomes_of_an_ordinary_target()
    {
        // The second bit reads Z on qubit 1 after it has been flipped by the first: the parity.
        Instruction[] steps =
        [
            new Measure(0, 0),
            On("x", 1) with
            {
                Condition = Condition.BitIs(0, true),
            },
            new Measure(1, 1),
        ];
        Pvm target = Catalogue.FromCircuit(
            "Adaptive",
            new DynamicCircuit(2, steps),
            [],
            isRepeatBlock: false,
            Work.Silent
        );
        Assert.Equal(["ZI", "ZZ"], ((StabilizerBlock)target.Form).Generators.Select(generator => generator.ToString()));

        var teleport = new DynamicCircuit(3, Teleport());
        Refusal.Of(
            ErrorId.InvalidTarget,
            () => Catalogue.FromCircuit("T", teleport, [1, 2], false, Work.Silent),
            "random for every input",
            "-KeepsState"
        );
    }

    private static Instruction[] RandomSteps(Random random, int wires)
    {
        string[] single = ["h", "s", "sx", "y", "sdg"];
        string[] pairs = ["cx", "cz", "cy", "swap", "iswap"];
        List<Instruction> steps = [];
        int bits = 0;
        for (int count = random.Next(3, 14); count > 0; count--)
        {
            int wire = random.Next(wires);
            int other = (wire + random.Next(1, wires)) % wires;
            switch (random.Next(14))
            {
                case < 4:
                    steps.Add(On(single[random.Next(single.Length)], wire));
                    break;
                case < 8:
                    steps.Add(On(pairs[random.Next(pairs.Length)], wire, other));
                    break;
                case < 11 when bits < 4:
                    steps.Add(new Measure(wire, bits++));
                    steps.AddRange(random.Next(3) == 0 ? [new Reset(wire)] : []);
                    break;
                case < 13 when bits > 0:
                    int[] read = [.. new[] { random.Next(bits), random.Next(bits) }.Distinct().Order()];
                    steps.Add(
                        On($"{"xyz"[random.Next(3)]}", wire) with
                        {
                            Condition = new Condition.Parity(read, random.Next(2) == 0),
                        }
                    );
                    break;
                case 13:
                    steps.Add(random.Next(2) == 0 ? new Reset(wire) : new Measure(wire, null));
                    break;
            }
        }

        // Bits need not be numbered in the order of time.
        return [.. steps.Select(step => step.Renumbered(wire => wire, bit => bits - 1 - bit))];
    }

    private static Pvm? OrNull(Func<Pvm> make)
    {
        try
        {
            return make();
        }
        catch (QFidelityException failure) when (failure.Id == ErrorId.InvalidTarget)
        {
            return null;
        }
    }

    /// <summary>Equal but for each operator's phase.</summary>
    private static void AssertSame(IReadOnlyList<Complex[]?> expected, IReadOnlyList<Complex[]?> actual)
    {
        Assert.Equal(expected.Select(vector => vector is null), actual.Select(vector => vector is null));
        foreach (var (first, second) in expected.OfType<Complex[]>().Zip(actual.OfType<Complex[]>()))
        {
            Assert.Equal(StateVector.SquaredNorm(first), StateVector.SquaredNorm(second), 1e-9);
            Assert.Equal(
                StateVector.SquaredNorm(first),
                new Orthonormal.Direction(first).Overlap(second).Magnitude,
                1e-9
            );
        }
    }
}

using System.Numerics;

namespace QFidelity.Tests.Targets;

public class CatalogueTests
{
    [Theory]
    [InlineData("00", 1, -1, -1)]
    [InlineData("01", -1, 1, -1)]
    [InlineData("10", 1, 1, 1)]
    [InlineData("11", -1, -1, 1)]
    public void The_two_qubits_of_an_EJM_state_point_to_and_from_its_vertex(string outcome, int x, int y, int z)
    {
        foreach (double theta in new[] { 0, Math.PI / 3, 1.5 })
        {
            var state = Operators.Projector([Catalogue.Ejm(theta).GetState(outcome)], 2);
            foreach (var (axis, sign) in "XYZ".Zip([x, y, z]))
            {
                Assert.Equal(sign * Math.Cos(theta) / 2, Operators.Trace(state, Operators.Pauli($"{axis}I")), 1e-12);
                Assert.Equal(-sign * Math.Cos(theta) / 2, Operators.Trace(state, Operators.Pauli($"I{axis}")), 1e-12);
            }
        }
    }

    [Fact]
    public void Separable_bounds_are_those_of_the_closed_forms()
    {
        Assert.Equal(0.5, Catalogue.Bell().SeparableBound);
        Assert.Equal(0.5, Catalogue.Ghz(1000).SeparableBound);
        Assert.Equal((2 + Math.Sqrt(3)) / 4, Catalogue.Ejm(0).SeparableBound!.Value, 1e-12);
        Assert.Equal(1, Catalogue.Computational(3).SeparableBound);
        Assert.Equal(1, Catalogue.Join([Catalogue.Bell(), Catalogue.Bell()]).SeparableBound);
        Assert.Null(Catalogue.Computational(1).SeparableBound);
        Assert.Null(Simulated.Stabilizers("ZZ").SeparableBound);
        Assert.Null(Examples.Import($"qreg a[1]; qreg q[{Limits.SeparableQubits}]; t a; cx a[0], q;").SeparableBound);
    }

    [Fact]
    public void An_EJM_is_a_stabilizer_measurement_only_at_a_right_angle()
    {
        Assert.True(Catalogue.Ejm(Math.PI / 2).IsStabilizer);
        Assert.False(Catalogue.Ejm(Math.PI / 2 - 1e-7).IsStabilizer);
    }

    [Fact]
    public void A_random_basis_is_orthonormal_repeats_with_its_seed_and_has_the_Haar_moment()
    {
        Assert.Equal(
            Catalogue.Random(3, 7, Work.Silent).GetState("101"),
            Catalogue.Random(3, 7, Work.Silent).GetState("101")
        );
        Operators.AssertClose(
            Operators.Pauli("IIIII"),
            Examples.Projectors(Catalogue.Random(5, 7, Work.Silent).Form).Values.Aggregate((sum, state) => sum + state),
            1e-13
        );

        // |u|^4 has the mean 2/(d(d+1)) = 1/10 and a variance of 1/35 − 1/100 for a complex Haar matrix; a real one has
        // the mean 1/8.
        const int Bases = 2000;
        double mean = Enumerable
            .Range(0, Bases)
            .Average(seed => Math.Pow(Catalogue.Random(2, seed, Work.Silent).GetState("11")[1].Magnitude, 4));
        Assert.Equal(0.1, mean, 4 * Math.Sqrt((1.0 / 35 - 0.01) / Bases));
    }

    [Fact]
    public void Rounded_states_become_the_nearest_basis()
    {
        Pvm exact = Catalogue.Random(3, 2, Work.Silent);
        Complex[][] rounded =
        [
            .. exact
                .Form.Outcomes()
                .Select(outcome =>
                    Array.ConvertAll(exact.GetState($"{outcome}"), a =>
                        1e200 * new Complex(Math.Round(a.Real, 3), Math.Round(a.Imaginary, 3))
                    )
                ),
        ];
        var projectors = Examples.Projectors(Catalogue.FromStates("", rounded, Work.Silent).Form);
        Operators.AssertClose(Operators.Pauli("III"), projectors.Values.Aggregate((sum, state) => sum + state), 1e-12);
        Assert.All(Examples.Projectors(exact.Form), state =>
            Operators.AssertClose(state.Value, projectors[state.Key], 2e-3)
        );
    }

    [Fact]
    public void States_that_are_no_basis_are_refused_by_name()
    {
        Refused(
            [
                [1, 0, 0, 0],
                [0, 1, 0, 0],
                [0, 0, 1, 0],
                [0, 0.1, 0, 1],
            ],
            "States 1 and 3",
            "01 and 11"
        );
        Refused(
            [
                [1, 0],
                [0, 0],
            ],
            "outcome 1 is zero"
        );
        Refused(
            [
                [1, 0],
                [0, double.NaN],
            ],
            "NaN"
        );
        Refused(
            [
                [1, 0],
                [0, 1, 0],
            ],
            "3 amplitudes"
        );
        Refused(
            [
                [1, 0, 0],
                [0, 1, 0],
                [0, 0, 1],
            ],
            "3 states"
        );

        static void Refused(Complex[][] states, params string[] fragments) =>
            Refusal.Of(ErrorId.InvalidTarget, () => Catalogue.FromStates("", states, Work.Silent), fragments);
    }

    [Fact]
    public void Twenty_EJMs_factorise()
    {
        Pvm joined = Catalogue.Join([.. Enumerable.Repeat(Catalogue.Ejm(0), 20)]);
        Assert.Equal(20 * Math.Log(16.0 / 7), joined.Form.Entropy(2, Work.Silent), 1e-9);

        // II weighs 1/4 and twelve other strings 1/16 each, so 20 × 12 strings share the second place.
        Assert.Equal(
            [-40, .. Enumerable.Repeat(-42.0, 240), -44],
            joined.Form.Weights(Work.Silent).Take(242).Select(weight => Math.Round(weight.Log2Weight, 9))
        );
    }

    [Fact]
    public void Sizes_past_a_limit_are_refused_before_anything_large_is_allocated()
    {
        Pvm wide = Catalogue.Computational(Limits.Qubits / 2 + 1),
            dense = Catalogue.Random(7, 1, Work.Silent);
        Action[] attempts =
        [
            () => Catalogue.Ghz(int.MaxValue),
            () => Catalogue.Computational(Limits.Qubits + 1),
            () => Catalogue.Random(Limits.DenseQubits + 1, 1, Work.Silent),
            () => Catalogue.FromStates("", new Complex[2 << Limits.DenseQubits][], Work.Silent),
            () => Catalogue.FromPovm([new Complex[2 << Limits.PovmQubits][]], Work.Silent),
            () => Simulated.Stabilizers(new string('Z', Limits.Qubits + 1)),
            () => Catalogue.Join([.. Enumerable.Repeat(wide, 1000)]),
            () => Catalogue.Join([.. Enumerable.Repeat(dense, Limits.Qubits)]),
            () => Catalogue.Ghz(Limits.StateQubits + 1).GetState(Bits.Text(0, Limits.StateQubits + 1)),
        ];
        Assert.All(attempts, attempt =>
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            Refusal.Of(ErrorId.LimitExceeded, attempt);
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 8 << 20);
        });
    }
}

using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace QFidelity.Tests.Targets;

/// <summary>Every member of every form, against the matrices of random circuits.</summary>
public class BlockTests
{
    private static readonly double[] Orders = [0, 0.5, 1, 2, 7, double.PositiveInfinity];

    [Fact]
    public void Each_form_agrees_with_brute_force_on_random_circuits()
    {
        var random = new Random(1);
        HashSet<(Type, bool, bool)> seen = [];

        // It goes on until each form has been met with and without rank one, and dense and product ones with and
        // without a group.
        for (int round = 0; round < 60 || seen.Count < 2 + 4 + 4; round++)
        {
            Assert.InRange(round, 0, 5000);
            int qubits = random.Next(1, 5);
            Circuit circuit = Examples.RandomCircuit(
                random,
                qubits,
                random.Next(14),
                round % 3 == 0 ? random.Next(1, qubits + 1) : qubits,
                round % 2 == 0 ? [] : ["t", "t", "ch"]
            );
            Block form = Catalogue.FromCircuit("", circuit, [], Work.Silent).Form;
            if (!seen.Add((form.GetType(), form.IsRankOne, form.IsStabilizer(Work.Silent))) && round >= 60)
                continue;
            Check(Examples.Effects(circuit), form);
            Check(Examples.Effects(circuit), form.ToDense());
        }
    }

    [Fact]
    public void A_join_is_the_tensor_product_with_the_first_target_first()
    {
        Pvm[] targets =
        [
            Catalogue.Random(1, 3, Work.Silent),
            Simulated.Stabilizers("-YZ"),
            Catalogue.Ejm(0.4),
            Catalogue.Bell(),
        ];
        foreach (var (left, right) in targets.SelectMany(left => targets.Select(right => (left, right))))
        {
            var expected = Examples
                .Projectors(left.Form)
                .SelectMany(first =>
                    Examples
                        .Projectors(right.Form)
                        .Select(second => (first.Key + second.Key, first.Value.KroneckerProduct(second.Value)))
                )
                .ToDictionary();
            Check(expected, Catalogue.Join([left, right]).Form);
        }
    }

    [Fact]
    public void Dependent_checks_leave_outcomes_that_cannot_occur()
    {
        Circuit circuit = BruteForce.Read(
            "qreg q[4]; creg c[2]; cx q[0],q[2]; cx q[1],q[2]; cx q[0],q[3]; cx q[1],q[3]; x q[3]; "
                + "measure q[2]->c[0]; measure q[3]->c[1];"
        );
        Block form = Catalogue.FromCircuit("", circuit, [2, 3], Work.Silent).Form;
        Assert.Equal(["01", "10"], form.Outcomes().Select(outcome => $"{outcome}"));
        Check(Examples.Effects(circuit, 2, 3), form);
        Check(Examples.Effects(circuit, 2, 3), form.ToDense());
    }

    private static void Check(Dictionary<string, Matrix<Complex>> projectors, Block block)
    {
        Examples.AssertMeasures(projectors, block);
        double size = 1 << block.Qubits;
        var paulis = Operators.Words(block.Qubits).ToDictionary(letters => letters, Operators.Pauli);
        var coefficients = projectors
            .Where(projector => projector.Value.Trace().Real > 0.5)
            .ToDictionary(
                projector => projector.Key,
                projector =>
                    paulis
                        .Select(pauli => (pauli.Key, Value: Operators.Trace(projector.Value, pauli.Value)))
                        .Where(pair => Math.Abs(pair.Value) > 1e-10)
                        .ToDictionary()
            );
        var weights = coefficients
            .Values.SelectMany(row => row)
            .GroupBy(pair => pair.Key)
            .ToDictionary(group => group.Key, group => group.Sum(pair => pair.Value * pair.Value) / (size * size));

        Assert.Equal(coefficients.Keys, block.Outcomes().Select(outcome => $"{outcome}"));
        Assert.Equal(coefficients.Count == size && projectors.Count == size, block.IsRankOne);
        Assert.Equal(weights.Count == coefficients.Count, block.IsStabilizer(Work.Silent));
        CheckWeights(weights, block);
        foreach (double alpha in Orders)
        {
            Assert.Equal(
                Renyi(weights.Values, alpha) - Math.Log(coefficients.Count),
                block.Entropy(alpha, Work.Silent),
                1e-9
            );
            Assert.All(coefficients, row =>
                Assert.Equal(Entropy(row.Value, alpha), block.OutcomeEntropy(row.Key, alpha), 1e-9)
            );
        }

        if (!block.IsRankOne)
            return;
        foreach (string letters in weights.Keys)
        {
            var coefficient = block.Coefficient(letters, Work.Silent);
            Assert.All(coefficients, row =>
                Assert.Equal(row.Value.GetValueOrDefault(letters), coefficient(Outcome.Parse(row.Key)), 1e-10)
            );
        }

        var (outcome, last) = coefficients.Last();
        CheckDraws(last.ToDictionary(pair => pair.Key, pair => pair.Value * pair.Value / size), block, outcome);
        PairSurvey survey = block.Pairs(Work.Silent);
        double[] all = [.. coefficients.Values.SelectMany(row => row.Values)];
        Assert.Equal(Math.Log(all.Length), survey.LogCount, 1e-9);
        Assert.Equal(Math.Log(all.Sum(c => 1 / (c * c))), survey.Squares!.LogTotal(logValue => -logValue), 1e-9);
        Assert.Equal(coefficients.Values.Max(row => Entropy(row, 0)), survey.LargestEntropy0, 1e-9);
        Assert.Equal(coefficients.Values.Max(row => Entropy(row, 2)), survey.LargestEntropy2, 1e-9);
        if (block.Qubits > 1)
            Assert.Equal(
                projectors.Values.Max(state => LargestReducedEigenvalue(state, paulis)),
                block.SeparableBound(Work.Silent)!.Value,
                1e-9
            );

        double Entropy(Dictionary<string, double> row, double alpha) =>
            row[new string('I', block.Qubits)] is var rank
                ? Renyi(row.Values.Select(c => c * c / (size * rank)), alpha) - Math.Log(size / rank)
                : 0;
    }

    private static void CheckWeights(Dictionary<string, double> weights, Block block)
    {
        PauliWeight[] listed = [.. block.Weights(Work.Silent)];
        Assert.Equal(weights.Keys.Order(), listed.Select(weight => weight.Pauli).Order());
        Assert.Equal(listed.OrderByDescending(weight => weight.Weight), listed);
        Assert.All(listed, weight =>
        {
            Assert.Equal(weights[weight.Pauli], weight.Weight, 1e-10);
            Assert.Equal(Math.Log2(weights[weight.Pauli]), weight.Log2Weight, 1e-9);
            Assert.Equal(Math.Log(weights[weight.Pauli]), block.LogWeight(weight.Pauli, Work.Silent), 1e-9);
        });
        CheckDraws(weights, block, outcome: null);
    }

    /// <summary>Within six standard errors, since some ten thousand frequencies are checked.</summary>
    private static void CheckDraws(Dictionary<string, double> chances, Block block, string? outcome)
    {
        const long Draws = 1_000_000_000_000;
        var counts = block
            .DrawStrings(
                outcome is null ? null : Outcome.Parse(outcome),
                Draws,
                new SeededRandom(chances.Count, RandomStream.Plan),
                Work.Silent
            )
            .ToLookup(draw => draw.Letters, draw => draw.Count);
        Assert.Equal(Draws, chances.Keys.Sum(letters => counts[letters].Sum()));
        Assert.All(chances, chance =>
            Assert.Equal(chance.Value, (double)counts[chance.Key].Sum() / Draws, 6 * Math.Sqrt(chance.Value / Draws))
        );
    }

    private static double Renyi(IEnumerable<double> chances, double alpha) =>
        alpha switch
        {
            1 => -chances.Sum(chance => chance * Math.Log(chance)),
            double.PositiveInfinity => -Math.Log(chances.Max()),
            _ => Math.Log(chances.Sum(chance => Math.Pow(chance, alpha))) / (1 - alpha),
        };

    /// <summary>Over every cut. The state on one side is the sum of the strings that hold I on the other.</summary>
    private static double LargestReducedEigenvalue(Matrix<Complex> state, Dictionary<string, Matrix<Complex>> paulis) =>
        Operators
            .Words(paulis.Keys.First().Length, "01")
            .Where(cut => cut[0] == '1' && cut.Contains('0'))
            .Max(cut =>
                paulis
                    .Where(pauli => pauli.Key.Zip(cut).All(qubit => qubit.First == 'I' || qubit.Second == '1'))
                    .Select(pauli => Operators.Trace(state, pauli.Value) * pauli.Value)
                    .Aggregate((sum, term) => sum + term)
                    .Evd(Symmetricity.Hermitian)
                    .EigenValues.Max(value => value.Real) / (1 << cut.Count(side => side == '1'))
            );
}

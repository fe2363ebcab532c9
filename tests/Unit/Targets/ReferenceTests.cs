using System.Text.Json.Nodes;

namespace QFidelity.Tests.Targets;

/// <summary>Figures from an independent brute-force model, for built-in targets and for public circuits.</summary>
public class ReferenceTests
{
    [SkippableFact]
    public void Built_in_targets_have_the_reference_weights_and_entropies() => Assert.All(Section("targets"), row =>
        {
            Pvm target = Target(row);
            var weights = target
                .Form.Weights(Work.Silent)
                .ToDictionary(weight => weight.Pauli, weight => weight.Weight);
            Assert.Equal((int)row["supportSize"]!, weights.Count);
            Assert.All(row["weights"]!.AsObject(), weight =>
                Assert.Equal(1, weights[weight.Key] / (double)weight.Value!, 1e-9)
            );
            Assert.All(row["entropy"]!.AsObject(), entropy =>
                Assert.Equal(
                    (double)entropy.Value!,
                    target.Form.Entropy((double)JsonNode.Parse(entropy.Key)!, Work.Silent),
                    1e-9
                )
            );
            Assert.All(target.Form.Outcomes().Index(), outcome =>
                Assert.Equal(
                    (double)row["outcomeEntropy2"]![outcome.Index]!,
                    target.Form.OutcomeEntropy(outcome.Item, 2),
                    1e-9
                )
            );
            Assert.Equal(Math.Log((int)row["pairCount"]!), target.Form.Pairs(Work.Silent).LogCount, 1e-9);
        });

    [SkippableFact]
    public void Public_circuits_have_the_reference_entropy_support_and_outcomes() =>
        Assert.All(Section("circuits"), row =>
        {
            Pvm target = Import($"data/circuits/{row["file"]}");
            Assert.Equal((int)row["qubits"]!, target.Qubits);
            Assert.Equal((double)row["entropy2"]!, target.Form.Entropy(2, Work.Silent), 1e-9);
            Assert.Equal((int)row["supportSize"]!, target.Form.Weights(Work.Silent).Count());
            Assert.All(row["outcomeChancesOnAllZero"]!.AsObject(), chance =>
                Assert.Equal((double)chance.Value!, StateVector.Chance(target.GetState(chance.Key)[0]), 1e-9)
            );
        });

    [SkippableFact]
    public void The_hardware_circuits_have_the_reference_entropy() =>
        Assert.All(Section("hardware"), row =>
            Assert.Equal(
                (double)row["entropy2"]!,
                Import($"data/hardware/cczs-{row["phase"]}-{((string)row["axes"]!).ToLowerInvariant()}.qasm")
                    .Form.Entropy(2, Work.Silent),
                1e-9
            )
        );

    private static Pvm Import(string file) => TargetFile.Read(Repository.Shared(file), new(), Work.Silent);

    internal static Pvm Target(JsonNode row) =>
        (string)row["target"]!["Name"]! switch
        {
            "Bell" => Catalogue.Bell(),
            "Ghz" => Catalogue.Ghz((int)row["target"]!["Qubits"]!),
            "Computational" => Catalogue.Computational((int)row["target"]!["Qubits"]!),
            _ => Catalogue.Ejm((double)row["target"]!["Theta"]!),
        };

    internal static JsonNode[] Section(string name) =>
        [
            .. JsonNode.Parse(File.ReadAllText(Repository.Shared("reference/values.json")))![name]!
                .AsArray()
                .Select(row => row!),
        ];
}

using System.Text.Json.Nodes;

namespace QFidelity.Tests.Formats;

public class TargetJsonTests
{
    private const string Check =
        "gate pair(a) p, r { cx p, r; rz(a) r; }\nqreg q[9]; creg c[2];\npair(0.1) q[3], q[8]; "
        + "pair(0.2) q[5], q[8]; measure q[8] -> c[1];";

    private static readonly Pvm[] Targets =
    [
        Catalogue.Bell(),
        Catalogue.Ejm(1),
        Catalogue.Ejm(1 + 1e-15),
        Catalogue.Mub(),
        Catalogue.Random(3, 1, Work.Silent).Labelled("\"θ\" <\n>"),
        Catalogue.FromStates(
            "rounded",
            [
                [0.6, 0.801],
                [0.8, -0.6],
            ],
            Work.Silent
        ),
        Simulated.Stabilizers("XXI", "-ZZY"),
        Examples.Import(Check),
        Examples.Import(Check, 2),
        Catalogue.Join([Catalogue.Sic(), Simulated.Stabilizers("ZZ"), Catalogue.Bell()]),
        Catalogue.Join([Catalogue.Sic(), Catalogue.Bell(), Simulated.Stabilizers("ZZ")]),
    ];

    [Fact]
    public void Every_kind_of_target_comes_back_bit_for_bit() => Assert.All(Targets, target =>
        {
            Pvm copy = Read(TargetJson.Write(target));
            Assert.Equal(target.Name, copy.Name);
            Assert.Equal(target.Effects, copy.Effects);
            Assert.Equal(
                target.Form.Outcomes().SelectMany(target.Form.Basis),
                copy.Form.Outcomes().SelectMany(copy.Form.Basis)
            );
            Assert.Equal(
                target.Realization(Work.Silent)?.Circuit.QubitNumbers,
                copy.Realization(Work.Silent)?.Circuit.QubitNumbers
            );
            Assert.Equal(TargetJson.Fingerprint(target), TargetJson.Fingerprint(copy));
        });

    [Fact]
    public void A_fingerprint_tells_targets_apart_but_not_names_or_comments()
    {
        Assert.Distinct(Targets.Select(target => TargetJson.Fingerprint(target)));
        Assert.Equal(
            TargetJson.Fingerprint(Examples.Import(Check)),
            TargetJson.Fingerprint(Examples.Import($"// Monday\n\n{Check}").Labelled("other"))
        );
    }

    [Fact]
    public void Equal_operands_come_back_as_one() =>
        Assert.Single(Read(TargetJson.Write(Catalogue.Join([Catalogue.Ejm(0), Catalogue.Ejm(0)]))).Sources.Distinct());

    [Theory]
    [InlineData("format", "null", ErrorId.InvalidFile, "not a QFidelity target")]
    [InlineData("format", "\"qfidelity-plan\"", ErrorId.InvalidFile, "'plan' file")]
    [InlineData("version", "3", ErrorId.InvalidFile, "Update QFidelity")]
    [InlineData("name", "7", ErrorId.InvalidFile, "at name")]
    [InlineData("effects", "[\"a\"]", ErrorId.InvalidFile, "one effect for each outcome")]
    [InlineData("sources", "[]", ErrorId.InvalidFile, "at least one")]
    [InlineData("sources", "[{\"states\": [\"AAAA\", 1]}]", ErrorId.InvalidFile, "states[0]")]
    [InlineData("sources", "[{\"generators\": [\"X\", \"Z\"]}]", ErrorId.InvalidTarget, "at sources[0]")]
    public void Another_kind_a_newer_version_and_damage_are_refused(
        string member,
        string value,
        ErrorId id,
        string reason
    )
    {
        JsonNode json = TargetJson.Write(Catalogue.Bell());
        json[member] = JsonNode.Parse(value);
        Refusal.Of(id, () => Read(json), "stored.json", reason);
    }

    [Fact]
    public void Reading_stops_at_the_first_source_past_a_limit()
    {
        JsonNode json = TargetJson.Write(Simulated.Stabilizers(new string('Z', Limits.Qubits)));
        json["sources"]!.AsArray().Add(json["sources"]![0]!.DeepClone());
        json["sources"]!.AsArray().Add("never read");
        Refusal.Of(ErrorId.LimitExceeded, () => Read(json), "20,000");
    }

    [Fact]
    public void A_damaged_file_gives_a_target_or_one_of_our_errors()
    {
        var random = new Random(1);
        string[] values =
        [
            "null",
            "-1",
            "1e99",
            "\"\"",
            "\"0\"",
            "\"1 1\"",
            "\"0 0 0\"",
            "[]",
            "{}",
            "[0]",
            "[[]]",
            "true",
            "3",
        ];
        for (int round = 0; round < 2000; round++)
        {
            JsonNode json = TargetJson.Write(Targets[round % Targets.Length]);
            JsonNode[] nodes = [.. Descendants(json)];
            nodes[random.Next(nodes.Length)].ReplaceWith(JsonNode.Parse(values[random.Next(values.Length)]));
            Exception? failure = Record.Exception(() => Read(json).Form.Entropy(2, Work.Silent));
            Assert.True(failure is null or QFidelityException, $"{failure}\n{json}");
        }

        static IEnumerable<JsonNode> Descendants(JsonNode node) =>
            (node is JsonObject members ? members.Select(member => member.Value) : node as JsonArray ?? [])
                .OfType<JsonNode>()
                .SelectMany(child => Descendants(child).Append(child));
    }

    [Fact]
    public void Files_of_version_1_still_open()
    {
        Examples.AssertMeasures(Examples.Projectors(Simulated.Stabilizers("ZZ").Form), Stored("circuit").Form);
        Examples.AssertMeasures(
            Examples.Projectors(Simulated.Stabilizers("XX", "-ZZ").Form),
            Stored("generators").Form
        );
        Examples.AssertMeasures(Examples.Projectors(Simulated.Stabilizers("Y").Form), Stored("states").Form);
        Assert.Equal(["+++", "+--", "-+-", "--+"], Stored("povm").Effects!.Select(row => row.Effect));
        Assert.Equal((4, 3), (Stored("joined").Qubits, Stored("joined").OutcomeBits));
        Assert.Equal(Math.Log(16.0 / 7), Stored("joined").Form.Entropy(2, Work.Silent), 1e-12);

        static Pvm Stored(string kind) =>
            TargetFile.Read(Repository.Stored($"target-{kind}.v1.json"), new(), Work.Silent);
    }

    private static Pvm Read(JsonNode json) => StoredJson.Parse(json.ToJsonString(), TargetJson.Read);
}

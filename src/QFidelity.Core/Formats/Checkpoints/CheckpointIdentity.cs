using System.Text.Json.Nodes;

namespace QFidelity.Formats.Checkpoints;

/// <summary>What a run must have in common with the one that wrote a checkpoint.</summary>
/// <param name="Target">The target.</param>
/// <param name="Simulator">The device if it is simulated, and null for hardware.</param>
/// <param name="Options">Parameters by their names; and by a name in lower case, a digest of anything else.</param>
internal sealed record CheckpointIdentity(Pvm Target, SimulatedDevice? Simulator, IReadOnlyList<RunOption> Options)
{
    private const string Hardware = "hardware";

    public JsonObject Write()
    {
        JsonObject json = new() { ["target"] = Fingerprint.Of(Target).ToString() };
        foreach (RunOption option in Options)
            json[option.Name] = option.Value;
        json["device"] = Simulator is null ? Hardware : Fingerprint.Of(Simulator).ToString();
        return json;
    }

    /// <summary>How the run that wrote this differs, as a clause for a message. Null if it is the same run.</summary>
    public string? Difference(JsonItem recorded, int version, Work work)
    {
        string target = recorded["target"].Text();
        bool isSameTarget = version == 1 ? IsVersion1Target(target, work) : Fingerprint.Of(Target).Matches(target);
        if (!isSameTarget)
            return "it was written for another target";

        return OptionDifference(recorded)
            ?? (IsSameDevice(recorded["device"].Text(), version, target) ? null : "it was written for another device");
    }

    private static string Shown(string? value) =>
        value switch
        {
            null => "at its default",
            "" => "switched on",
            _ => Excerpt.Of(value),
        };

    private string? OptionDifference(JsonItem recorded)
    {
        var names = Options.Select(option => option.Name).Union(recorded.Members().Select(member => member.Name));
        foreach (string name in names.Except(["target", "device"]))
        {
            string? before = recorded.Find(name)?.Text();
            string? now = Options.FirstOrDefault(option => option.Name == name).Value;
            if (before == now)
                continue;
            return char.IsLower(name.FirstOrDefault())
                ? $"it was written for another {name}"
                : $"it has -{name} {Shown(before)}, and this run has {Shown(now)}";
        }

        return null;
    }

    /// <summary>
    /// Version 1 hashed every bit of a target's amplitudes. Those of Mub and Random are computed, and their last bits
    /// vary between processors, so for them the test is that every recorded setting is the one that this run draws.
    /// </summary>
    private bool IsVersion1Target(string recorded, Work work)
    {
        if (recorded == TargetJson.Fingerprint(Target))
            return true;
        if (!Target.Sources.Any(source => source is BasisSource { IsComputed: true }))
            return false;

        work.Warn(
            $"The checkpoint is of version 1, and cannot show that its target was {Target.Name}: the computed "
                + $"states of such a target differ between processors in their last digits. "
                + $"It resumes only if every recorded setting is one that this run asks for."
        );
        return true;
    }

    private bool IsSameDevice(string recorded, int version, string recordedTarget)
    {
        if (Simulator is null)
            return recorded == Hardware;
        if (version > 1)
            return Fingerprint.Of(Simulator).Matches(recorded);

        string performed = TargetJson.Fingerprint(Simulator.SimulatedTarget);
        if (performed == TargetJson.Fingerprint(Target))
            performed = recordedTarget;
        return recorded == $"simulated {Digest.Of(performed + DeviceJson.Write(Simulator)["noise"]!.ToJsonString())}";
    }
}

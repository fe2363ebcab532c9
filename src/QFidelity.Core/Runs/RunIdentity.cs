namespace QFidelity.Runs;

/// <summary>What a run must have in common with the one that wrote a checkpoint.</summary>
internal static class RunIdentity
{
    public static CheckpointIdentity Of(RunRequest request)
    {
        List<RunOption> options =
        [
            new("Protocol", request.Options.Protocol.ToString()),
            new("Confidence", Invariant($"{request.Options.Accuracy.Confidence}")),
            .. request.Describe(),
        ];
        if (!request.Error.IsNone)
            options.Add(
                new(
                    "PreparationError",
                    string.Join(",", request.Error.Chances.Select(chance => Invariant($"{chance}")))
                )
            );

        if (request.Error.Final is { } final)
            options.Add(
                new("FinalReadoutError", string.Join(",", final.Chances.Select(chance => Invariant($"{chance}"))))
            );

        return Of(request.Target, request.Device, options);
    }

    public static CheckpointIdentity Of(FidelityPlan plan, Device device)
    {
        string settings = string.Concat(plan.Settings.Select(setting => Invariant($"{setting.Key} {setting.Shots}\n")));
        return Of(plan.Pvm, device, [new("plan", Digest.Of(settings))]);
    }

    private static CheckpointIdentity Of(Pvm target, Device device, List<RunOption> options) =>
        new(target, device as SimulatedDevice, [.. options, new(nameof(BitOrder), device.ReportedOrder.ToString())]);
}

namespace QFidelity.Runs;

/// <summary>One round trip to the device: what was decided, and what came back.</summary>
internal sealed record Round(Batch Batch, CountSet Counts);

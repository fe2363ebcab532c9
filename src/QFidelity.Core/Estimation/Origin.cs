namespace QFidelity.Estimation;

/// <summary>Where counts came from. Nothing here changes a figure.</summary>
/// <param name="Label">The user's name for the run.</param>
/// <param name="Device">The device's label, or else its description. Null if it is not known.</param>
/// <param name="Simulation">What was simulated, with what noise. Null unless our own simulator gave the counts.</param>
/// <param name="IsSimulated">Whether any of the counts are known to come from a simulation.</param>
internal sealed record Origin(string? Label, string? Device, string? Simulation, bool IsSimulated)
{
    public static Origin Unknown { get; } = new(Label: null, Device: null, Simulation: null, IsSimulated: false);

    public static Origin Of(Device device)
    {
        bool isSimulated = device.SimulatedTarget is not null;
        string? simulation = isSimulated ? device.ToString() : null;
        return new Origin(Label: null, device.Label ?? simulation ?? "script device", simulation, isSimulated);
    }

    /// <summary>The origin of counts that were pooled from several.</summary>
    public static Origin Pooled(IReadOnlyCollection<Origin> origins) =>
        new(
            Label: null,
            Device: Joined(origins.Select(origin => origin.Device)),
            Simulation: Joined(origins.Select(origin => origin.Simulation)),
            IsSimulated: origins.Any(origin => origin.IsSimulated)
        );

    /// <summary>An empty name is no name.</summary>
    public static string? Name(string? given) => string.IsNullOrWhiteSpace(given) ? null : given;

    public Origin Labelled(string? label) => this with { Label = Name(label) };

    private static string? Joined(IEnumerable<string?> names) =>
        Name(string.Join(" and ", names.OfType<string>().Distinct()));
}

namespace QFidelity.Formats.Qasm;

/// <summary>What a gate's name stands for: one of the library's, a vendor's, or the file's own.</summary>
/// <param name="parameters">How many angles it takes.</param>
/// <param name="create">Makes the gate for some angles.</param>
internal sealed class Callable(int parameters, Func<double[], Gate> create)
{
    private static readonly EqualityComparer<double[]> SameAngles = EqualityComparer<double[]>.Create(
        (first, second) => first!.SequenceEqual(second!),
        angles => angles.Aggregate(0, HashCode.Combine)
    );

    private readonly Dictionary<double[], Gate> _instances = new(SameAngles);

    public int Parameters => parameters;

    /// <summary>Null unless the file defines it.</summary>
    public Definition? Definition { get; init; }

    /// <summary>
    /// How many library gates it comes to. That is known before it is expanded, so a definition that doubles at each
    /// level is refused at once.
    /// </summary>
    public double Size { get; init; } = 1;

    /// <summary>How many definitions lie between it and the library.</summary>
    public int Depth { get; init; }

    /// <summary>Equal angles give the same instance.</summary>
    public Gate With(double[] angles)
    {
        if (!_instances.TryGetValue(angles, out Gate? gate))
            _instances[angles] = gate = create(angles);
        return gate;
    }
}

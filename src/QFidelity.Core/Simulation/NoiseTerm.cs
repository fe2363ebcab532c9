using System.Numerics;

namespace QFidelity.Simulation;

/// <summary>
/// A kind of noise that one number sets, and that 0 turns off. Range checks, summaries, the stored form and the
/// simulators all read <see cref="All"/>.
/// </summary>
/// <param name="Name">Its parameter.</param>
/// <param name="Get">Reads its value.</param>
/// <param name="With">Sets its value.</param>
internal sealed record NoiseTerm(string Name, Func<Noise, double> Get, Func<Noise, double, Noise> With)
{
    private const string Angle = "angle in radians";

    /// <summary>In the order in which they act.</summary>
    public static IReadOnlyList<NoiseTerm> All { get; } =
    [
        new(
            nameof(Noise.Misalignment),
            noise => noise.Misalignment,
            (noise, value) => noise with { Misalignment = value }
        )
        {
            Kraus = Rotation,
            Quantity = Angle,
        },
        new(
            nameof(Noise.AmplitudeDamping),
            noise => noise.AmplitudeDamping,
            (noise, value) => noise with { AmplitudeDamping = value }
        )
        {
            Kraus = Decay,
        },
        new(nameof(Noise.Dephasing), noise => noise.Dephasing, (noise, value) => noise with { Dephasing = value })
        {
            Kraus = chance => Paulis(0, 0, chance),
        },
        new(
            nameof(Noise.Depolarizing),
            noise => noise.Depolarizing,
            (noise, value) => noise with { Depolarizing = value }
        ),
        new(
            nameof(Noise.OverRotation),
            noise => noise.OverRotation,
            (noise, value) => noise with { OverRotation = value }
        )
        {
            NeedsGates = true,
            Quantity = "fraction of each gate's angle",
        },
        new(nameof(Noise.StrayZZ), noise => noise.StrayZZ, (noise, value) => noise with { StrayZZ = value })
        {
            NeedsGates = true,
            Quantity = Angle,
        },
        new(nameof(Noise.GateError), noise => noise.GateError, (noise, value) => noise with { GateError = value })
        {
            NeedsGates = true,
        },
        new(
            nameof(Noise.SingleQubitGateError),
            noise => noise.SingleQubitGateError,
            (noise, value) => noise with { SingleQubitGateError = value }
        )
        {
            NeedsGates = true,
        },
        new(
            nameof(Noise.CorrelatedReadoutError),
            noise => noise.CorrelatedReadoutError,
            (noise, value) => noise with { CorrelatedReadoutError = value }
        ),
    ];

    /// <summary>For a channel on each input qubit, its Kraus operators at a value, row-major.</summary>
    public Func<double, Complex[][]>? Kraus { get; private init; }

    /// <summary>What the value is, if it may be any finite number. Null for a chance.</summary>
    public string? Quantity { get; private init; }

    public bool NeedsGates { get; private init; }

    /// <summary>The Kraus operators of X, Y or Z with these chances.</summary>
    public static Complex[][] Paulis(double ofX, double ofY, double ofZ)
    {
        double i = Math.Sqrt(1 - ofX - ofY - ofZ);
        double x = Math.Sqrt(ofX);
        double y = Math.Sqrt(ofY);
        double z = Math.Sqrt(ofZ);
        return
        [
            [i, 0, 0, i],
            [0, x, x, 0],
            [0, new(0, -y), new(0, y), 0],
            [z, 0, 0, -z],
        ];
    }

    private static Complex[][] Rotation(double angle) => [Gates.Ry(angle).Matrix];

    private static Complex[][] Decay(double chance) =>
        [
            [1, 0, 0, Math.Sqrt(1 - chance)],
            [0, Math.Sqrt(chance), 0, 0],
        ];
}

using System.Numerics;

namespace QFidelity.Simulation;

/// <summary>
/// A kind of noise that one number sets. Range checks, summaries, the stored form and the simulators all read
/// <see cref="All"/>.
/// </summary>
/// <param name="Name">Its parameter.</param>
/// <param name="Get">Reads its value.</param>
/// <param name="With">Sets its value.</param>
/// <param name="Kraus">For a channel on each input qubit, its Kraus operators at a value, row-major.</param>
/// <param name="IsAngle">Whether the value is an angle and not a chance.</param>
internal sealed record NoiseTerm(
    string Name,
    Func<Noise, double> Get,
    Func<Noise, double, Noise> With,
    Func<double, Complex[][]>? Kraus = null,
    bool IsAngle = false
)
{
    /// <summary>In the order in which they act.</summary>
    public static IReadOnlyList<NoiseTerm> All { get; } =
    [
        new(
            nameof(Noise.Misalignment),
            noise => noise.Misalignment,
            (noise, value) => noise with { Misalignment = value },
            Rotation,
            IsAngle: true
        ),
        new(
            nameof(Noise.AmplitudeDamping),
            noise => noise.AmplitudeDamping,
            (noise, value) => noise with { AmplitudeDamping = value },
            Decay
        ),
        new(
            nameof(Noise.Dephasing),
            noise => noise.Dephasing,
            (noise, value) => noise with { Dephasing = value },
            chance => Paulis(0, 0, chance)
        ),
        new(
            nameof(Noise.Depolarizing),
            noise => noise.Depolarizing,
            (noise, value) => noise with { Depolarizing = value }
        ),
        new(nameof(Noise.GateError), noise => noise.GateError, (noise, value) => noise with { GateError = value }),
        new(
            nameof(Noise.SingleQubitGateError),
            noise => noise.SingleQubitGateError,
            (noise, value) => noise with { SingleQubitGateError = value }
        ),
    ];

    /// <summary>The Kraus operators of X, Y or Z with these chances.</summary>
    public static Complex[][] Paulis(double x, double y, double z)
    {
        (double i, x, y, z) = (Math.Sqrt(1 - x - y - z), Math.Sqrt(x), Math.Sqrt(y), Math.Sqrt(z));
        return
        [
            [i, 0, 0, i],
            [0, x, x, 0],
            [0, new(0, -y), new(0, y), 0],
            [z, 0, 0, -z],
        ];
    }

    private static Complex[][] Rotation(double angle) =>
        [
            [Math.Cos(angle / 2), -Math.Sin(angle / 2), Math.Sin(angle / 2), Math.Cos(angle / 2)],
        ];

    private static Complex[][] Decay(double chance) =>
        [
            [1, 0, 0, Math.Sqrt(1 - chance)],
            [0, Math.Sqrt(chance), 0, 0],
        ];
}

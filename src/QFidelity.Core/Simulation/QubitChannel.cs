using System.Numerics;

namespace QFidelity.Simulation;

/// <summary>A channel, and the input of a piece that it acts on.</summary>
internal readonly record struct InputChannel(QubitChannel Channel, int Qubit);

/// <summary>Noise on one qubit, in the form that each engine needs. All follow from its Kraus operators.</summary>
internal sealed class QubitChannel
{
    private QubitChannel(string parameter, Complex[][] kraus)
    {
        Parameter = parameter;
        Kraus = [.. kraus.Where(matrix => StateVector.SquaredNorm(matrix) > 0)];
        Transfer = PauliTransfer.Of(Kraus, 1);
        if (Transfer.IsDiagonal)
        {
            PauliError x = new("X", Chance(k => k[1] + k[2]));
            PauliError y = new("Y", Chance(k => k[1] - k[2]));
            PauliError z = new("Z", Chance(k => k[0] - k[3]));
            AsPauli = PauliNoise.Of(new PauliChannel([x, y, z]));
        }

        // The chance of σ is Σ |tr(σK) / 2|².
        double Chance(Func<Complex[], Complex> trace) => Kraus.Sum(matrix => StateVector.Chance(trace(matrix) / 2));
    }

    /// <summary>The parameter that asked for it.</summary>
    public string Parameter { get; }

    public Complex[][] Kraus { get; }

    public PauliTransfer Transfer { get; }

    /// <summary>Null unless it is a mixture of Pauli errors.</summary>
    public PauliNoise? AsPauli { get; }

    /// <summary>For each input qubit, its channels in order.</summary>
    public static QubitChannel[][] OnInputs(Noise noise, int qubits)
    {
        QubitChannel[] common =
        [
            .. NoiseTerm
                .All.Where(term => term.Kraus is not null && term.Get(noise) != 0)
                .Select(term => new QubitChannel(term.Name, term.Kraus!(term.Get(noise)))),
        ];

        IReadOnlyList<double> flips = PreparationError.From(noise.PreparationError, qubits).Chances;
        Dictionary<double, QubitChannel[]> byFlip = flips.Distinct().ToDictionary(flip => flip, AfterFlip);
        QubitChannel[][] channels = [.. flips.Select(flip => byFlip[flip])];

        // A Z on one photon flips XX and leaves ZZ, so XX is right with chance (1 + v) / 2.
        if (noise.Visibility is < 1 and double visibility)
            channels[0] = [.. channels[0], new(nameof(Noise.Visibility), NoiseTerm.Paulis(0, 0, (1 - visibility) / 2))];
        return channels;

        // Two of X, Y and Z flip an eigenstate on any axis, so each takes half the chance.
        QubitChannel[] AfterFlip(double flip) =>
            flip == 0
                ? common
                : [new(nameof(Noise.PreparationError), NoiseTerm.Paulis(flip / 2, flip / 2, flip / 2)), .. common];
    }
}

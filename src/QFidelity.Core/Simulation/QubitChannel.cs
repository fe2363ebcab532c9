using System.Numerics;

namespace QFidelity.Simulation;

/// <summary>Noise on one qubit, in the form that each engine needs. All follow from its Kraus operators.</summary>
internal sealed class QubitChannel
{
    private QubitChannel(string parameter, Complex[][] kraus)
    {
        (Parameter, Kraus) = (parameter, [.. kraus.Where(matrix => StateVector.SquaredNorm(matrix) > 0)]);
        Transfer = new PauliTransfer(Kraus, 1);
        if (Transfer.IsDiagonal)
        {
            // The chance of σ is Σ |tr(σK) / 2|².
            AsPauli = new PauliNoise([
                Chance(k => k[0] + k[3]),
                Chance(k => k[0] - k[3]),
                Chance(k => k[1] + k[2]),
                Chance(k => k[1] - k[2]),
            ]);
        }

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

        // Two of X, Y and Z flip an eigenstate on any axis, so each takes half the chance.
        var flips = PreparationError.From(noise.PreparationError, qubits).Chances;
        var byFlip = flips
            .Distinct()
            .ToDictionary(
                flip => flip,
                flip =>
                    flip == 0
                        ? common
                        :
                        [
                            new QubitChannel(
                                nameof(Noise.PreparationError),
                                NoiseTerm.Paulis(flip / 2, flip / 2, flip / 2)
                            ),
                            .. common,
                        ]
            );
        return [.. flips.Select(flip => byFlip[flip])];
    }
}

using System.Numerics;

namespace QFidelity.Simulation;

/// <summary>
/// Takes shots of one state through a piece's channels and then its noisy gates, parting them only where their errors
/// differ.
/// </summary>
/// <param name="piece">The piece.</param>
/// <param name="inputs">For each of its qubits, the wire.</param>
/// <param name="random">The setting's stream.</param>
/// <param name="work">Cancellation.</param>
internal sealed class Trajectories(Piece piece, int[] inputs, SeededRandom random, Work work)
{
    /// <summary>Each state that the shots end in, from this stage on. The state given is used up.</summary>
    public IEnumerable<(Complex[] State, long Shots)> Ends(Complex[] state, long shots, int firstStage)
    {
        int stages = piece.Channels.Length + (piece.Gates?.Strengths.Length ?? 0);
        for (int stage = firstStage; stage < stages; stage++)
        {
            work.Check();
            var (hits, branch) =
                stage < piece.Channels.Length
                    ? AtChannel(stage, state, shots)
                    : AtGate(stage - piece.Channels.Length, state, shots);

            // The largest share carries on here, so the recursion is at most log₂(shots) deep.
            var main = hits.MaxBy(hit => hit.Count);
            foreach (
                var end in hits.Where(hit => hit != main)
                    .SelectMany(hit => Ends(branch(hit.Index), hit.Count, stage + 1))
            )
                yield return end;
            (state, shots) = (branch(main.Index), main.Count);
        }

        yield return (state, shots);
    }

    private (List<(int Index, long Count)> Hits, Func<int, Complex[]> Branch) AtChannel(
        int stage,
        Complex[] state,
        long shots
    )
    {
        var (channel, qubit) = piece.Channels[stage];
        Complex[][] results = Array.ConvertAll(channel.Kraus, matrix =>
        {
            Complex[] result = [.. state];
            StateVector.Apply(result, matrix, [inputs[qubit]]);
            return result;
        });
        return (Sampling.Multinomial(shots, Array.ConvertAll(results, StateVector.SquaredNorm), random), Branch);

        Complex[] Branch(int index)
        {
            Orthonormal.Normalise(results[index]);
            return results[index];
        }
    }

    private (List<(int Index, long Count)> Hits, Func<int, Complex[]> Branch) AtGate(
        int step,
        Complex[] state,
        long shots
    )
    {
        var (gate, wires, _) = piece.Gates!.Circuit.Steps[step];
        StateVector.Apply(state, gate.Matrix, wires);
        return (
            Sampling.Multinomial(
                shots,
                PauliNoise.Depolarizing(piece.Gates.Strengths[step], wires.Length).Chances,
                random
            ),
            Branch
        );

        Complex[] Branch(int index)
        {
            if (index == 0)
                return [.. state];
            var error = new PauliString(piece.Wires);
            foreach (var (wire, letter) in wires.Zip(PauliString.Letters(index, wires.Length)))
                error[wire] = letter;
            return StateVector.Apply(state, error);
        }
    }
}

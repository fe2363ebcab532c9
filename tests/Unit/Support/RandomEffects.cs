using System.Numerics;

namespace QFidelity.Tests.Support;

/// <summary>The noise of a device that has nothing to do with its target.</summary>
internal static class RandomEffects
{
    /// <summary>
    /// Each effect is a sum over states of a random basis on more qubits, kept where those qubits are 0.
    /// </summary>
    public static Noise For(Pvm target, int seed)
    {
        var states = BasisSource.Haar(Math.Max(target.Qubits, target.OutcomeBits) + 1, seed, Work.Silent).States;
        int[] indices = [.. Enumerable.Range(0, 1 << target.Qubits)];
        return new Noise
        {
            Povm = Povm.From([.. states.Chunk(states.Count >> target.OutcomeBits).Select(Effect)], Work.Silent),
        };

        Complex[][] Effect(Complex[][] group) =>
            Array.ConvertAll(indices, row =>
                Array.ConvertAll(indices, column =>
                    group.Aggregate(Complex.Zero, (sum, state) => sum + state[row] * Complex.Conjugate(state[column]))
                )
            );
    }
}

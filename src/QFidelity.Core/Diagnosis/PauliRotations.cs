using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace QFidelity.Diagnosis;

/// <summary>
/// A correction on several qubits as a short list of rotations exp(−i θ σ / 2) about Pauli strings, which a user can
/// apply and may recognise. The string that wins most is added until little is left to win.
/// </summary>
internal sealed class PauliRotations
{
    private const int MostRotations = 16;
    private const int NamedRotations = 3;
    private const double EnoughShare = 0.99;

    private readonly Landscape _landscape;
    private readonly Matrix<Complex> _start;
    private readonly List<Turn> _turns = [];

    /// <param name="landscape">The device.</param>
    /// <param name="start">What is applied first.</param>
    /// <param name="noise">A gain no larger than this is not worth another rotation.</param>
    /// <param name="work">Cancellation.</param>
    public PauliRotations(Landscape landscape, Matrix<Complex> start, double noise, Work work)
    {
        _landscape = landscape;
        _start = start;
        int qubits = int.Log2(start.RowCount);
        var strings = Enumerable.Range(1, (1 << 2 * qubits) - 1).Select(index => PauliString.Letters(index, qubits));
        Turn[] candidates = [.. strings.Select(letters => new Turn(letters, Unitaries.Pauli(letters), 0))];

        double lowest = landscape.Fidelity(start);
        double highest = landscape.Fidelity(landscape.BestUnitary(start, work));
        double tolerated = Math.Max(noise, (1 - EnoughShare) * (highest - lowest));
        do
        {
            work.Check();
            Matrix<Complex> soFar = Applied(_turns, start);
            _turns.Add(
                candidates
                    .Select(turn => Tuned(turn, soFar, []))
                    .MaxBy(turn => landscape.Fidelity(turn.Unitary * soFar))!
            );
            Retune();
        } while (_turns.Count < MostRotations && highest - landscape.Fidelity(Applied(_turns, start)) > tolerated);
    }

    /// <param name="qubits">For each of the block's qubits, the target's.</param>
    public string Advice(int[] qubits)
    {
        var largest = _turns.OrderByDescending(turn => Math.Abs(turn.Angle));
        string turns = Excerpt.List(
            largest.Select(turn => Invariant($"{turn.Angle:G3} rad about {turn.Name(qubits)}")),
            _turns.Count,
            NamedRotations
        );
        return $"Look for a stray coupling. After any rotations above, rotate by {turns}.";
    }

    public string Qasm(int[] qubits) => string.Join(' ', _turns.Select(turn => turn.Qasm(qubits)));

    private static Matrix<Complex> Applied(IEnumerable<Turn> turns, Matrix<Complex> first) =>
        turns.Aggregate(first, (soFar, turn) => turn.Unitary * soFar);

    private void Retune()
    {
        for (int pass = 0; pass < 3; pass++)
        {
            for (int index = 0; index < _turns.Count; index++)
                _turns[index] = Tuned(_turns[index], Applied(_turns[..index], _start), _turns[(index + 1)..]);
        }
    }

    /// <summary>The fidelity is a + b cos θ + c sin θ, so three values give its peak.</summary>
    private Turn Tuned(Turn turn, Matrix<Complex> before, List<Turn> after)
    {
        double left = At(-Math.PI / 2);
        double right = At(Math.PI / 2);
        return turn with { Angle = Math.Atan2((right - left) / 2, At(0) - (right + left) / 2) };

        double At(double angle) => _landscape.Fidelity(Applied([turn with { Angle = angle }, .. after], before));
    }

    private sealed record Turn(string Letters, Matrix<Complex> Pauli, double Angle)
    {
        public Matrix<Complex> Unitary => Unitaries.Rotation(Pauli, Angle);

        private int[] Places => [.. Enumerable.Range(0, Letters.Length).Where(place => Letters[place] != 'I')];

        /// <summary>Each letter with its qubit, such as Z0 X1.</summary>
        public string Name(int[] qubits) =>
            string.Join(' ', Places.Select(place => Invariant($"{Letters[place]}{qubits[place]}")));

        /// <summary>
        /// Each letter is turned to Z and their parity is gathered on the last qubit, which takes the rotation.
        /// </summary>
        public string Qasm(int[] qubits)
        {
            int[] places = Places;
            string last = Invariant($"q[{qubits[places[^1]]}]");
            if (places.Length == 1)
                return Invariant($"r{char.ToLowerInvariant(Letters[places[0]])}({Angle:0.#####}) {last};");

            string[] parity = [.. places[..^1].Select(place => Invariant($"cx q[{qubits[place]}], {last};"))];
            string[] gates =
            [
                .. Frame("rx(pi/2)"),
                .. parity,
                Invariant($"rz({Angle:0.#####}) {last};"),
                .. parity,
                .. Frame("rx(-pi/2)"),
            ];
            return string.Join(' ', gates);

            IEnumerable<string> Frame(string forY) =>
                places
                    .Where(place => Letters[place] != 'Z')
                    .Select(place => Invariant($"{(Letters[place] == 'X' ? "h" : forY)} q[{qubits[place]}];"));
        }
    }
}

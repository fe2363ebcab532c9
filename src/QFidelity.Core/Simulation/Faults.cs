using System.Numerics;

namespace QFidelity.Simulation;

/// <summary>
/// The Pauli noise of a Clifford piece as flips of outcome bits: an error flips the checks that it anticommutes with.
/// </summary>
internal sealed class Faults
{
    /// <summary>Stands for an eigenvalue of 0, which has no logarithm.</summary>
    private const double Vanishing = 1e-20;

    /// <summary>Each place where an error can occur, with the flips of each bit of the error's index.</summary>
    private readonly List<(PauliNoise Noise, ulong[][] Flips)> _sites = [];

    private readonly RareEvents _errors;

    public Faults(Piece piece, Tableau generators, Work work)
    {
        foreach (var (channel, qubit) in piece.Channels)
            Add(channel.AsPauli!, generators, [qubit]);

        if (piece.Gates is { } gates)
        {
            var checks = Tableau.Readout(gates.Circuit);
            Dictionary<(double, int), PauliNoise> kinds = [];
            foreach (var ((gate, wires, _), strength) in gates.Backwards())
            {
                work.Check();
                if (!kinds.TryGetValue((strength, wires.Length), out var noise))
                    kinds[(strength, wires.Length)] = noise = PauliNoise.Depolarizing(strength, wires.Length);
                Add(noise, checks, wires);
                checks.PullBack(gate, wires);
            }
        }

        _errors = new RareEvents(_sites.Select(site => site.Noise.ErrorChance));
        ulong[] reached = Bits.Zeros(piece.Bits.Length);
        foreach (ulong[] flips in _sites.SelectMany(site => site.Flips))
            Bits.Or(reached, flips);

        Reached = [.. Bits.Ones(reached)];
    }

    /// <summary>The outcome bits that some error flips.</summary>
    public int[] Reached { get; }

    /// <summary>The memory that a piece's gates take, at 32 bytes for an array and its reference.</summary>
    public static double Bytes(Piece piece) =>
        (piece.Gates?.Backwards() ?? []).Where(gate => gate.Strength > 0).Sum(gate => 2.0 * gate.Step.Qubits.Length)
        * (8 * Bits.Zeros(piece.Bits.Length).Length + 32);

    /// <summary>Gives one shot its errors.</summary>
    public void Apply(ulong[] outcome, SeededRandom random)
    {
        for (int site = _errors.Next(0, random); site >= 0; site = _errors.Next(site + 1, random))
        {
            var (noise, flips) = _sites[site];
            for (int error = noise.DrawError(random); error != 0; error &= error - 1)
                Bits.Xor(outcome, flips[BitOperations.TrailingZeroCount(error)]);
        }
    }

    /// <summary>
    /// The chance of each pattern of flips on a few bits. Its Walsh-Hadamard transform is the product of the sites'
    /// own. The logarithm of that is a sum whose every term has a sparse transform, so the cost is the sites plus the
    /// patterns, not their product.
    /// </summary>
    public double[] Chances(int[] bits, Work work)
    {
        double[] values = Sum(bits, eigenvalue => Math.Log(Math.Max(Vanishing, Math.Abs(eigenvalue))), work);
        double[]? negatives = _sites.Any(site => site.Noise.ErrorChance > 0.5)
            ? Sum(bits, eigenvalue => eigenvalue < 0 ? 1 : 0, work)
            : null;
        for (int pattern = 0; pattern < values.Length; pattern++)
            values[pattern] =
                Math.Exp(values[pattern])
                / (
                    negatives is not null && double.IsOddInteger(Math.Round(negatives[pattern]))
                        ? -values.Length
                        : values.Length
                );
        work.Check();
        WalshHadamard.Transform(values);
        return values;
    }

    /// <summary>
    /// For each parity of these bits, the sum over sites of a function of the factor by which the site shrinks it.
    /// </summary>
    private double[] Sum(int[] bits, Func<double, double> function, Work work)
    {
        double[] sum = new double[1 << bits.Length];
        foreach (var sites in _sites.GroupBy(site => site.Noise, site => site.Flips))
        {
            double[] terms = [.. sites.Key.Chances];
            WalshHadamard.Transform(terms);
            terms = Array.ConvertAll(terms, eigenvalue => function(eigenvalue) / terms.Length);
            WalshHadamard.Transform(terms);
            int[] patterns = new int[terms.Length];
            foreach (ulong[][] flips in sites)
            {
                work.Check();
                for (int error = 0; error < terms.Length; error++)
                {
                    patterns[error] = BitOperations.IsPow2(error)
                        ? Bits.Number(flips[BitOperations.Log2((uint)error)], bits)
                        : patterns[error & -error] ^ patterns[error & (error - 1)];
                    sum[patterns[error]] += terms[error];
                }
            }
        }

        WalshHadamard.Transform(sum);
        work.Check();
        return sum;
    }

    private void Add(PauliNoise noise, Tableau checks, int[] wires)
    {
        if (noise.ErrorChance == 0)
            return;

        // From its lowest bit up, an index holds Z and then X, each from the last wire to the first. A letter that
        // never occurs flips nothing.
        int occurring = Enumerable
            .Range(0, noise.Chances.Length)
            .Where(error => noise.Chances[error] > 0)
            .Aggregate((a, b) => a | b);
        IEnumerable<int> backwards = wires.AsEnumerable().Reverse();
        ulong[][] flips =
        [
            .. backwards
                .Select(checks.XColumn)
                .Concat(backwards.Select(checks.ZColumn))
                .Select((column, bit) => (occurring >> bit & 1) != 0 ? [.. column] : new ulong[column.Length]),
        ];
        if (!flips.All(Bits.IsZero))
            _sites.Add((noise, flips));
    }
}

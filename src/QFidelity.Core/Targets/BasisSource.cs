using System.Numerics;
using MathNet.Numerics.Distributions;

namespace QFidelity.Targets;

/// <summary>A target given by one state for each outcome. It has no circuit.</summary>
internal sealed class BasisSource : TargetSource
{
    /// <summary>An overlap up to this is rounding in the user's figures, and is removed.</summary>
    public const double Rounding = 0.01;

    /// <summary>An overlap up to this is a double's own rounding, and the states are kept bit for bit.</summary>
    private const double Exact = 1e-13;

    private BasisSource(Complex[][] states)
    {
        States = states;
        Parts =
        [
            Part.Whole(new DenseBlock(StateVector.Qubits(states[0]), [.. states.Select(state => new[] { state })])),
        ];
    }

    /// <summary>By outcome number. Do not change them.</summary>
    public IReadOnlyList<Complex[]> States { get; }

    /// <summary>Whether the states come out of arithmetic whose last digits vary between processors.</summary>
    public bool IsComputed { get; private init; }

    public override IReadOnlyList<Part> Parts { get; }

    public override BasisSource Basis => this;

    public static void CheckQubits(int qubits) =>
        Limits.Check(
            qubits,
            Limits.DenseQubits,
            "The qubits of a target held as vectors",
            Invariant(
                $"Join-Pvm takes blocks of that size, and a stabilizer target may have {Limits.Qubits:N0} qubits."
            )
        );

    /// <summary>
    /// Checks and normalises the states, and replaces them by the nearest orthonormal ones. Doing so again changes
    /// nothing.
    /// </summary>
    public static BasisSource From(IReadOnlyList<Complex[]> states, Work work, bool isComputed = false)
    {
        if (states.Count < 2 || !BitOperations.IsPow2(states.Count))
            throw Invalid(
                Invariant(
                    $"There are {states.Count} states, but a basis of n qubits has 2^n: 2, 4, 8 and so on. "
                        + $"Give one state for each outcome."
                )
            );

        int qubits = BitOperations.Log2((uint)states.Count);
        CheckQubits(qubits);
        Complex[][] basis =
        [
            .. states.Select((state, outcome) => Normalised(state, states.Count, Bits.Text(outcome, qubits))),
        ];
        Complex[][] overlaps = Orthonormal.Overlaps(basis, work);
        if (Worst(overlaps) is { Size: > Rounding * (1 + 1e-9) } pair)
        {
            throw Invalid(
                Invariant(
                    $"States {pair.Earlier} and {pair.Later} (outcomes {Bits.Text(pair.Earlier, qubits)} and "
                        + $"{Bits.Text(pair.Later, qubits)}) are not orthogonal: "
                        + $"their overlap is {pair.Size:G3}, and at most {Rounding} counts as rounding."
                )
            );
        }

        return new BasisSource(Nearest(basis, overlaps, work)) { IsComputed = isComputed };
    }

    public static BasisSource Haar(int qubits, long seed, Work work)
    {
        CheckQubits(qubits);
        var states = new Complex[1 << qubits][];
        work.InParallel(states.Length, null, outcome =>
        {
            var random = new SeededRandom(seed, RandomStream.Basis, outcome);
            states[outcome] =
            [
                .. states.Select(_ => new Complex(Normal.Sample(random, 0, 1), Normal.Sample(random, 0, 1))),
            ];
        });

        // One pass leaves overlaps of the condition number times a double's rounding; a second removes them.
        Orthonormal.GramSchmidt(states, work);
        Orthonormal.GramSchmidt(states, work);
        return new BasisSource(states) { IsComputed = true };
    }

    /// <summary>The orthonormal vectors nearest to nearly orthonormal ones with these overlaps.</summary>
    public static Complex[][] Nearest(Complex[][] vectors, Complex[][] overlaps, Work work)
    {
        for (int step = 0; Worst(overlaps).Size > Exact; step++)
        {
            if (step == 20)
                throw Invalid(
                    "The overlaps between the states, each small, add up to more than rounding. "
                        + "Give the amplitudes with more digits."
                );
            vectors = Orthonormal.Polish(vectors, overlaps, work);
            overlaps = Orthonormal.Overlaps(vectors, work);
        }

        return vectors;
    }

    public override Realization? Realization(Work work) => null;

    private static Complex[] Normalised(Complex[] state, int size, string outcome)
    {
        if (state.Length != size)
            throw Invalid(
                Invariant(
                    $"The state of outcome {outcome} has {state.Length} amplitudes, but {size} states need the "
                        + $"dimension {size}."
                )
            );
        if (Array.FindIndex(state, amplitude => !Complex.IsFinite(amplitude)) is >= 0 and int bad)
            throw Invalid(
                Invariant(
                    $"Amplitude {bad} of the state of outcome {outcome} is NaN or infinite. "
                        + $"Every amplitude must be a finite number."
                )
            );

        double scale = state.Max(amplitude => Math.Max(Math.Abs(amplitude.Real), Math.Abs(amplitude.Imaginary)));
        if (scale == 0)
            throw Invalid($"The state of outcome {outcome} is zero, so it cannot be normalised.");
        if (Math.Abs(StateVector.SquaredNorm(state) - 1) < Exact)
            return [.. state];

        Complex[] scaled = Array.ConvertAll(state, amplitude => amplitude / scale);
        Orthonormal.Normalise(scaled);
        return scaled;
    }

    /// <summary>Where the overlaps are furthest from those of an orthonormal basis.</summary>
    private static (double Size, int Earlier, int Later) Worst(Complex[][] overlaps) =>
        overlaps
            .SelectMany(
                (row, later) =>
                    row.Select(
                        (overlap, earlier) => (Size: Complex.Abs(overlap - (earlier == later ? 1 : 0)), earlier, later)
                    )
            )
            .MaxBy(pair => double.IsNaN(pair.Size) ? double.PositiveInfinity : pair.Size)
            is var worst
        && double.IsNaN(worst.Size)
            ? (double.PositiveInfinity, 0, 0)
            : worst;

    private static QFidelityException Invalid(string message) => new(ErrorId.InvalidTarget, message);
}

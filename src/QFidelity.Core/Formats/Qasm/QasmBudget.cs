using System.Runtime.CompilerServices;

namespace QFidelity.Formats.Qasm;

/// <summary>Bounds the work that a short file can cause through definitions, loops and whole registers.</summary>
internal sealed class QasmBudget(CancellationToken cancellation)
{
    private const string Flatten = "Flatten the circuit before exporting it.";

    /// <summary>
    /// How many bits, or operands of an expression, can be handled in about the time of one statement.
    /// </summary>
    private const double BitsPerStep = 10;

    private double _spent;

    public static void CheckDepth(int depth, string subject) => Limits.Check(depth, Limits.Nesting, subject, Flatten);

    /// <summary>
    /// A level of brackets can take 10 kB of stack, so a small thread runs out before the nesting limit does.
    /// </summary>
    public static void CheckStack()
    {
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
            throw new QFidelityException(
                ErrorId.LimitExceeded,
                $"The brackets and blocks are nested too deeply. {Flatten}"
            );
    }

    /// <param name="steps">About one for each statement that is run again.</param>
    public void Spend(double steps)
    {
        cancellation.ThrowIfCancellationRequested();
        _spent += steps;
        Limits.Check(
            Math.Ceiling(_spent),
            Limits.Gates,
            "The steps inside conditions, definitions and loops, with the qubits of resets and aliases,",
            Flatten
        );
    }

    public void SpendOnBits(double bits) => Spend(bits / BitsPerStep);
}

using System.Numerics;

namespace QFidelity.Simulation;

/// <summary>The circuit that a perfect device runs.</summary>
internal static class TargetWiring
{
    /// <summary>Null for a target that is given as vectors and judged by its outcomes alone.</summary>
    public static Wiring? Of(Pvm target, Work work)
    {
        if (target.Wiring(work) is { } own)
            return own;
        if (!target.KeepsState)
            return null;
        return Wiring.Join([
            .. target.Sources.Select(source => source.Wiring(work) ?? Projecting((KeepingSource)source)),
        ]);
    }

    /// <summary>
    /// Turns each state of a basis into the computational one of its outcome, reads that, and turns it back.
    /// </summary>
    private static Wiring Projecting(KeepingSource source)
    {
        var basis = (BasisSource)source.Outcomes!;
        int[] all = [.. Enumerable.Range(0, source.Qubits)];
        Gate turn = Gate.Elementary(
            "basis",
            [],
            [.. basis.States.SelectMany(state => state.Select(Complex.Conjugate))]
        );
        Instruction[] instructions =
        [
            new Instruction.Apply(turn, all) { IsImplied = true },
            .. all.Select(qubit => new Instruction.Measure(qubit, Bit: qubit)),
            new Instruction.Apply(turn.Inverse, all) { IsImplied = true },
        ];
        return new Wiring(new DynamicCircuit(all.Length, instructions), all, source.Outputs);
    }
}

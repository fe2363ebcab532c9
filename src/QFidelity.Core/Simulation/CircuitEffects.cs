using System.Numerics;
using static QFidelity.Circuits.Instruction;

namespace QFidelity.Simulation;

/// <summary>
/// The effects of a noisy circuit: for each string B on its outputs and each outcome k, the operator on its inputs
/// whose mean is that of "B, where the outcome is k". They are found by moving B back through every step.
/// </summary>
internal sealed class CircuitEffects
{
    /// <summary>
    /// The strings B are taken a few at a time, so that a table on all the wires holds about this many numbers.
    /// </summary>
    private const int PassEntries = 1 << 20;

    private readonly NoisyCircuit _circuit;
    private readonly Work _work;
    private readonly int _outcomes;
    private readonly int _stringsInPass;
    private readonly Dictionary<object, PauliTransfer> _transfers = [];

    private CircuitEffects(NoisyCircuit circuit, Work work)
    {
        _circuit = circuit;
        _work = work;
        _outcomes = 1 << circuit.OutcomeBits;
        _stringsInPass = Math.Clamp(PassEntries / (_outcomes << 2 * circuit.Wires), 1, Strings);
    }

    private int Strings => 1 << 2 * _circuit.Outputs.Length;

    private int PassColumns => _stringsInPass * _outcomes;

    /// <summary>
    /// A table on the inputs. Column B · outcomes + k is for the string with the index B and the outcome k.
    /// </summary>
    public static PauliTable Of(NoisyCircuit circuit, Work work) => new CircuitEffects(circuit, work).Build();

    private PauliTable Build()
    {
        var effects = new PauliTable(_circuit.Inputs.Length, Strings * _outcomes);
        int[] ancillas = [.. Enumerable.Range(0, _circuit.Wires).Except(_circuit.Inputs)];
        int[] zOnAncillas = StateVector.Offsets(ancillas, _circuit.Wires);
        for (int firstString = 0; firstString < Strings; firstString += _stringsInPass)
        {
            PauliTable pass = PullBack(firstString);

            // An ancilla in |0⟩ reads 1 for I and Z, and 0 for X and Y.
            foreach (var (row, onInputs) in pass.RowsOn(_circuit.Inputs).Indexed())
            {
                foreach (int onAncillas in zOnAncillas)
                    RealVector.AddScaled(
                        effects[row].Slice(firstString * _outcomes, PassColumns),
                        1,
                        pass[onInputs | onAncillas]
                    );
            }
        }

        return effects;
    }

    private PauliTable PullBack(int firstString)
    {
        var table = new PauliTable(_circuit.Wires, PassColumns);
        int[] onOutputs = table.RowsOn(_circuit.Outputs);
        for (int index = 0; index < _stringsInPass; index++)
            table[onOutputs[firstString + index]].Slice(index * _outcomes, _outcomes).Fill(1);

        bool[] isUsedAfter = _circuit.IsUsedAfter();
        for (int index = _circuit.Steps.Length - 1; index >= 0; index--)
        {
            _work.Check();
            NoisyStep step = _circuit.Steps[index];

            // A wire that is not used again holds I, which a collapse leaves as it is.
            if (step.Action is not Measure || isUsedAfter[index])
                table.PullBack(TransferOf(step), step.Action.Touched, step.Depolarizing, Spared(step.Condition));
            if (step.Action is Measure { Bit: int bit } measure)
                Record(table, measure.Qubit, bit, step.Misreading);
        }

        return table;
    }

    private PauliTransfer TransferOf(NoisyStep step)
    {
        if (step.Action is Measure or Reset)
            return step.Action is Reset ? PauliTransfer.Reset : PauliTransfer.Collapse;

        object key = step.Action is Instruction.Noise noise ? noise.Channel : step.Matrix;
        if (_transfers.TryGetValue(key, out PauliTransfer? known))
            return known;

        int qubits = step.Action.Touched.Count;
        return _transfers[key] = key is PauliChannel channel
            ? PauliTransfer.Of(channel, qubits)
            : PauliTransfer.Of([(Complex[])key], qubits, _work.Cancellation);
    }

    /// <summary>The columns whose outcome fails a condition.</summary>
    private int[]? Spared(Condition? condition) =>
        condition is null
            ? null
            : [.. Enumerable.Range(0, PassColumns).Where(column => !condition.Holds(bit => BitOf(column, bit)))];

    private bool BitOf(int column, int bit) => (column >> (_circuit.OutcomeBits - 1 - bit) & 1) != 0;

    /// <summary>
    /// Multiplies each column by p₀ |0⟩⟨0| + p₁ |1⟩⟨1| = a I + b Z on the wire, where p_t is the chance that the value
    /// t is recorded as the column's own. The wire holds only I and Z by now.
    /// </summary>
    private void Record(PauliTable table, int wire, int bit, Misreading misreading)
    {
        double[] a = new double[PassColumns];
        double[] b = new double[PassColumns];
        for (int column = 0; column < PassColumns; column++)
        {
            double ofZero = misreading.Chance(actual: false, recorded: BitOf(column, bit));
            double ofOne = misreading.Chance(actual: true, recorded: BitOf(column, bit));
            a[column] = (ofZero + ofOne) / 2;
            b[column] = (ofZero - ofOne) / 2;
        }

        int[] iAndZ = table.RowsOn([wire])[..2];
        foreach (int rest in table.RowsOff([wire]))
        {
            Span<double> withI = table[rest];
            Span<double> withZ = table[rest | iAndZ[1]];
            if (table.AreEmpty(rest, iAndZ))
                continue;

            for (int column = 0; column < withI.Length; column++)
            {
                double ofI = withI[column];
                withI[column] = a[column] * ofI + b[column] * withZ[column];
                withZ[column] = b[column] * ofI + a[column] * withZ[column];
            }
        }
    }
}

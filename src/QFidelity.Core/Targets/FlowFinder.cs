using static QFidelity.Circuits.Instruction;

namespace QFidelity.Targets;

/// <summary>
/// Finds the flows of a Clifford circuit. Each input starts as half of a Bell pair with a reference qubit, and the
/// stabilizers of the whole are carried to the end. The tableau's qubits are the references, then the wires, then one
/// for each outcome bit, where a Z stands for (−1)^bit.
/// </summary>
internal sealed class FlowFinder
{
    private readonly Wiring _wiring;
    private readonly Tableau _tableau;
    private readonly int _firstWire;
    private readonly int _firstBit;

    private readonly Stack<int> _unusedRows;

    /// <summary>By row, when it was added.</summary>
    private readonly long[] _births;
    private long _clock;

    /// <summary>
    /// The first place that could have lost information, and the first that lost some about the inputs.
    /// </summary>
    private Discard? _suspect;
    private Discard? _culprit;

    private FlowFinder(Wiring wiring)
    {
        _wiring = wiring;
        _firstWire = wiring.Inputs.Length;
        _firstBit = _firstWire + wiring.Circuit.Qubits;

        // Independent commuting rows are never more than the qubits.
        int size = _firstBit + wiring.Circuit.OutcomeBits;
        _tableau = new Tableau(size, size);
        _unusedRows = new Stack<int>(Enumerable.Range(0, size).Reverse());
        _births = new long[size];
    }

    /// <summary>The flows, or InvalidTarget if the circuit discards information.</summary>
    public static FlowGroup Find(WiringPiece piece, Work work)
    {
        Wiring wiring = piece.Wiring;
        var finder = new FlowFinder(wiring);
        List<ParityCheck> flows = finder.Run(work);
        ParityCheck?[] checks = OutcomeChecks.Find(wiring, work);

        // Short generators make drawing and scoring quick, so the checks come first and the rest by length.
        int qubits = wiring.Inputs.Length + wiring.Outputs.Length;
        var candidates = checks
            .OfType<ParityCheck>()
            .Select(check => FlowGroup.FlowOf(check, wiring.Outputs.Length))
            .Concat(flows.OrderBy(flow => new BitString(flow.Pauli.Support, qubits).CountOnes()));
        var echelon = new SparseEchelon(qubits, checks.Length);
        List<ParityCheck> generators = [];
        foreach (ParityCheck flow in candidates.TakeWhile(_ => generators.Count < flows.Count))
        {
            work.Check();
            if (echelon.Add(flow))
                generators.Add(flow);
        }

        // Each outcome has one operator exactly if it leaves references and outputs in a pure state.
        if (echelon.PauliRank < qubits)
            throw piece.Discards((finder._culprit ?? finder._suspect)!);
        return new FlowGroup(wiring.Inputs.Length, wiring.Outputs.Length, generators, checks);
    }

    private List<ParityCheck> Run(Work work)
    {
        foreach ((int reference, int wire) in _wiring.Inputs.Indexed())
        {
            AddRow('X', reference, _firstWire + wire);
            AddRow('Z', reference, _firstWire + wire);
        }

        foreach (int ancilla in _wiring.Ancillas)
            AddRow('Z', _firstWire + ancilla);
        foreach (Instruction step in _wiring.Circuit.Steps)
        {
            work.Check();
            Take(step);
        }

        foreach (int wire in Enumerable.Range(0, _wiring.Circuit.Qubits).Except(_wiring.Outputs))
        {
            work.Check();
            TraceOut(new Discard(wire, By: null));
        }

        int[] kept = [.. Enumerable.Range(0, _firstWire), .. _wiring.Outputs.Select(wire => _firstWire + wire)];
        int[] bits = [.. Enumerable.Range(_firstBit, _wiring.Circuit.OutcomeBits)];
        List<ParityCheck> flows = [];
        foreach (PauliString row in _tableau.Rows(work).Where(row => !row.IsIdentity))
        {
            work.Check();
            flows.Add(new ParityCheck(row.Within(kept), Bits.Select(row.Z, bits)));
        }

        return flows;
    }

    private void Take(Instruction step)
    {
        switch (step)
        {
            case Apply { Condition: Condition.Parity parity } apply:
                OutcomeChecks.FeedForward(_tableau, apply, parity, _firstWire, _firstBit);
                break;
            case Apply apply:
                _tableau.PullBack(apply.Gate.Inverse, Array.ConvertAll(apply.Qubits, wire => _firstWire + wire));
                break;
            case Measure measure:
                PauliString? lost = Eliminate(_tableau.XColumn(_firstWire + measure.Qubit));
                if (measure.Bit is int bit)
                    AddRow('Z', _firstWire + measure.Qubit, _firstBit + bit);
                else if (lost is not null)
                    Suspect(new Discard(measure.Qubit, measure), lost);
                break;
            case Reset reset:
                TraceOut(new Discard(reset.Qubit, reset));
                AddRow('Z', _firstWire + reset.Qubit);
                break;
        }
    }

    /// <summary>Keeps only the stabilizers with I on a wire. That costs two generators if it is entangled.</summary>
    private void TraceOut(Discard discard)
    {
        PauliString? withX = Eliminate(_tableau.XColumn(_firstWire + discard.Wire));
        PauliString? withZ = Eliminate(_tableau.ZColumn(_firstWire + discard.Wire));
        if (withX is not null && withZ is not null)
            Suspect(discard, withX, withZ);
    }

    private void Suspect(Discard discard, params PauliString[] lost)
    {
        _suspect ??= discard;
        if (lost.Any(row => Bits.Ones(row.Support).First() < _firstWire))
            _culprit ??= discard;
    }

    /// <summary>
    /// Empties a column by multiplying its rows by one of them, which is thereby dropped and is returned. The youngest
    /// is taken: it is usually the record of the last measurement, and keeps the others short.
    /// </summary>
    private PauliString? Eliminate(ulong[] column)
    {
        if (Bits.IsZero(column))
            return null;

        int youngest = Bits.Ones(column).MaxBy(row => _births[row]);
        PauliString pivot = _tableau.Row(youngest);
        _tableau.Multiply([.. column], pivot);
        _unusedRows.Push(youngest);
        return pivot;
    }

    private void AddRow(char letter, params ReadOnlySpan<int> qubits)
    {
        var stabilizer = new PauliString(_tableau.Qubits);
        foreach (int qubit in qubits)
            stabilizer[qubit] = letter;

        int row = _unusedRows.Pop();
        _births[row] = ++_clock;
        _tableau.Multiply(row, stabilizer);
    }
}

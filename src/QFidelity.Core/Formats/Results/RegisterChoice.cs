namespace QFidelity.Formats.Results;

/// <summary>
/// Picks the bits that count out of a result's registers. A register that was never written is left out, and the
/// register final goes last. Qiskit's measure_all() adds the register meas, whose bit i is qubit i.
/// </summary>
internal sealed class RegisterChoice
{
    private const string MeasureAllName = "meas";

    private readonly CountReading _reading;
    private readonly MatchedResult _first;
    private readonly List<Stretch> _all = [];

    /// <param name="answers">All the results that share one layout of registers.</param>
    /// <param name="reading">The import.</param>
    private RegisterChoice(IEnumerable<MatchedResult> answers, CountReading reading)
    {
        _reading = reading;
        _first = answers.First();

        bool[] wasOne = new bool[_first.Width];
        foreach (string bits in answers.SelectMany(answer => answer.Circuit.Counts.Keys))
        {
            for (int bit = 0; bit < bits.Length; bit++)
                wasOne[bit] |= bits[bit] == '1';
        }

        int start = 0;
        foreach (ClassicalRegister register in _first.Result.Registers)
        {
            _all.Add(new Stretch(register, start, wasOne.AsSpan(start, register.Width).Contains(true)));
            start += register.Width;
        }
    }

    public static void Apply(IEnumerable<MatchedResult> answers, CountReading reading)
    {
        foreach (IGrouping<string, MatchedResult> layout in answers.Where(HasRegisters).GroupBy(LayoutOf))
        {
            int[] positions = new RegisterChoice(layout, reading).Positions();
            if (positions.SequenceEqual(Enumerable.Range(0, layout.First().Width)))
                continue;
            foreach (MatchedResult answer in layout)
                answer.Circuit.Respell(bits => Bits.Select(bits, positions));
        }
    }

    private static bool HasRegisters(MatchedResult answer) =>
        answer.Result.Registers.Sum(register => (long)register.Width) == answer.Width;

    private static string LayoutOf(MatchedResult answer) =>
        string.Join(
            '\n',
            answer.Result.Registers.Select(register =>
                Invariant($"{NamedBits.RegisterOf(register.Name)} {register.Width}")
            )
        );

    private int[] Positions()
    {
        List<Stretch> used = _all.FindAll(stretch => stretch.IsWritten || stretch.IsMeasureAll || GoesLast(stretch));
        if (used is [{ IsMeasureAll: true } only])
            return FromMeasureAll(only);

        // Beside the circuit's own registers, meas only reads the qubits once more.
        List<Stretch> own = used.FindAll(stretch => !stretch.IsMeasureAll);
        List<Stretch> kept = Array.Find([_all, used, own], HasPlannedWidth) ?? _all;
        return [.. kept.OrderBy(GoesLast).SelectMany(stretch => stretch.Positions)];
    }

    private int[] FromMeasureAll(Stretch meas)
    {
        CountOptions options = _reading.Options;
        int[] asWritten = [.. meas.Positions];
        if (options.MeasuredQubits is not { } qubits || options.CircuitQubits != asWritten.Length)
            return asWritten;

        int[] byQubit = [.. qubits.Select(qubit => meas.Start + qubit)];
        if (byQubit.Length < asWritten.Length || byQubit.SequenceEqual(asWritten))
            return byQubit;

        // A transpiled circuit keeps the name meas while its qubits move. A register left unwritten suggests the other
        // case.
        bool isByQubit = _all.Count > 1;
        string taken = isByQubit ? "qubit i" : "outcome bit i";
        _reading.WarnOnce(
            "meas",
            $"{_first.Result.Where}: measure_all() reads qubit i into meas[i], and the plan's circuits read their "
                + $"qubits in another order. meas[i] is taken as {taken}. "
                + $"To settle it, keep the exported circuits' own measure lines."
        );
        return isByQubit ? byQubit : asWritten;
    }

    private bool HasPlannedWidth(List<Stretch> stretches) =>
        stretches.Sum(stretch => stretch.Register.Width) == _reading.Options.OutcomeBits + _first.FinalWidth;

    private bool GoesLast(Stretch stretch) => _first.FinalWidth > 0 && FinalBits.AreIn(stretch.Register);

    /// <summary>A register's place among the bits of a shot, and whether any of its bits was ever 1.</summary>
    private sealed record Stretch(ClassicalRegister Register, int Start, bool IsWritten)
    {
        public bool IsMeasureAll => NamedBits.RegisterOf(Register.Name) == MeasureAllName;

        public IEnumerable<int> Positions => Enumerable.Range(Start, Register.Width);
    }
}

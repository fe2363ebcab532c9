namespace QFidelity.Formats.Results;

/// <summary>
/// Picks the bits that count out of a result with several registers. A register that was never written is left out, as
/// when measure_all() adds meas beside c. The register final goes last.
/// </summary>
internal sealed class RegisterChoice
{
    /// <summary>The register that the outputs are read into, for a target that keeps its state.</summary>
    public const string FinalName = "final";

    private const string MeasureAllName = "meas";

    private readonly IReadOnlyList<ClassicalRegister> _registers;
    private readonly bool[] _wasOne;

    /// <param name="registers">A layout, which several results may share.</param>
    public RegisterChoice(IReadOnlyList<ClassicalRegister> registers)
    {
        _registers = registers;
        _wasOne = new bool[registers.Sum(register => register.Width)];
    }

    /// <summary>The same for results that have the same layout.</summary>
    public static string KeyOf(IReadOnlyList<ClassicalRegister> registers) =>
        string.Join('\n', registers.Select(register => register with { Name = NamedBits.RegisterOf(register.Name) }));

    /// <summary>Takes note of the bits that an outcome shows to be written.</summary>
    public void See(string bits)
    {
        for (int bit = 0; bit < bits.Length; bit++)
            _wasOne[bit] |= bits[bit] == '1';
    }

    /// <summary>The positions of the bits to keep, once every result has been seen.</summary>
    /// <param name="outcomeBits">Null without a plan.</param>
    /// <param name="finalBits">0 unless the outputs were read.</param>
    public int[] Positions(int? outcomeBits, int finalBits)
    {
        List<Stretch> all = [];
        int start = 0;
        foreach (ClassicalRegister register in _registers)
        {
            all.Add(new Stretch(register, start, _wasOne.AsSpan(start, register.Width).Contains(true)));
            start += register.Width;
        }

        List<Stretch> written = all.FindAll(stretch => stretch.IsWritten || IsMeasureAll(stretch) || GoesLast(stretch));
        bool areOthersSpare = outcomeBits is { } planned
            ? written.Sum(stretch => stretch.Register.Width) == planned + finalBits
            : written is [var only] && IsMeasureAll(only);
        IEnumerable<Stretch> kept = (areOthersSpare ? written : all).OrderBy(GoesLast);
        return [.. kept.SelectMany(stretch => Enumerable.Range(stretch.Start, stretch.Register.Width))];

        bool GoesLast(Stretch stretch) => finalBits > 0 && IsFinal(stretch.Register);
    }

    public static bool IsFinal(ClassicalRegister register) => NamedBits.RegisterOf(register.Name) == FinalName;

    private static bool IsMeasureAll(Stretch stretch) => NamedBits.RegisterOf(stretch.Register.Name) == MeasureAllName;

    private sealed record Stretch(ClassicalRegister Register, int Start, bool IsWritten);
}

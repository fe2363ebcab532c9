using System.Numerics;
using System.Text;

namespace QFidelity.Circuits;

/// <summary>Writes the if statements of one circuit, whose outcome bits are the register c.</summary>
/// <param name="version">2 or 3.</param>
internal sealed class QasmConditions(int version)
{
    private readonly List<int> _measured = [];
    private double _valuesTried;

    /// <summary>Call this for each measurement, in order: until then its bit is known to be 0.</summary>
    public void NoteMeasured(int bit) => _measured.Add(bit);

    /// <summary>The lines that run a statement only when the condition holds.</summary>
    public string Guard(string statement, Condition condition) =>
        version == 2 ? ByRegisterValue(statement, condition) : Nested(statement, condition) + "\n";

    // More importers read one if inside another than read &&.
    private static string Nested(string statement, Condition condition)
    {
        Condition[] tests = condition is Condition.All all ? all.Parts : [condition];
        if (tests.Length > Limits.Nesting / 2)
            tests = [condition];

        string opening = string.Concat(tests.Select(test => $"if ({Expression(test)}) {{ "));
        return opening + statement + string.Concat(Enumerable.Repeat(" }", tests.Length));
    }

    private static string Expression(Condition condition) =>
        condition switch
        {
            Condition.Parity { Bits: [int bit] } test => (test.IsOdd ? "" : "!") + Bit(bit),
            Condition.Parity { IsOdd: true } test => string.Join(" ^ ", test.Bits.Select(Bit)),
            Condition.Parity test => $"!({Expression(test.Negated())})",
            Condition.All all => string.Join(" && ", all.Parts.Select(Operand)),
            _ => string.Join(" || ", ((Condition.Any)condition).Parts.Select(Operand)),
        };

    private static string Operand(Condition condition) =>
        condition is Condition.Parity { Bits.Length: 1 } ? Expression(condition) : $"({Expression(condition)})";

    private static string Bit(int bit) => Invariant($"c[{bit}]");

    /// <summary>
    /// OpenQASM 2 can only compare a whole register with a number. So the statement is written once for each value
    /// that c can have by now and that meets the condition. At most one of those lines runs.
    /// </summary>
    private string ByRegisterValue(string statement, Condition condition)
    {
        _valuesTried += Math.ScaleB(1, Math.Min(_measured.Count, 60));
        Limits.Check(
            _valuesTried,
            Limits.RegisterValues,
            "The values of the register c that OpenQASM 2 needs for the circuit's conditions",
            "Ask for version 3, which can test single bits."
        );

        var lines = new StringBuilder();
        for (int pattern = 0; pattern < 1 << _measured.Count; pattern++)
        {
            BigInteger value = RegisterValue(pattern);
            if (condition.Holds(bit => !(value >> bit).IsEven))
                lines.Append(Invariant($"if (c == {value}) {statement}\n"));
        }

        return lines.ToString();
    }

    /// <param name="pattern">Its bit i is the result of the i-th measurement so far.</param>
    private BigInteger RegisterValue(int pattern)
    {
        BigInteger value = 0;
        for (int i = 0; i < _measured.Count; i++)
            value += new BigInteger(pattern >> i & 1) << _measured[i];
        return value;
    }
}

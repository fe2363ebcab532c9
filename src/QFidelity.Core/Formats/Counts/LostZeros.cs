namespace QFidelity.Formats.Counts;

/// <summary>
/// Works out the width of a table's outcomes, which a spreadsheet may have read as numbers: 01 becomes 1.
/// </summary>
internal sealed class LostZeros(DelimitedFile file)
{
    /// <summary>A spreadsheet turns the digits after these into zeros.</summary>
    private const int SpreadsheetDigits = 15;

    private (string Bits, int Line)? _shortest;
    private string _longest = "";
    private bool _zerosKept;

    public void See(string bits)
    {
        if (_shortest is null || bits.Length < _shortest.Value.Bits.Length)
            _shortest = (bits, file.Line);
        if (bits.Length > _longest.Length)
            _longest = bits;
        _zerosKept |= bits is ['0', _, ..];
    }

    /// <summary>The width to pad to; null where the outcomes stand as they are.</summary>
    public int? Width(int? plannedBits, int qubits)
    {
        if (_shortest is not var (bits, line))
            return null;

        // Outcomes of one width may be a parity check's. Where they are not, the target's width shows it later.
        if (bits.Length == _longest.Length && (_zerosKept || !(bits.Length < plannedBits)))
            return null;
        bool oneReading = plannedBits is { } planned ? _longest.Length <= planned : _longest.Length == qubits;
        if (oneReading && !_zerosKept && _longest.Length <= SpreadsheetDigits)
            return plannedBits ?? qubits;

        string cause =
            _zerosKept ? "Write every bit of each outcome."
            : _longest.Length > SpreadsheetDigits
                ? "A spreadsheet has read them as numbers and kept only 15 digits. Go back to the original file."
            : $"A spreadsheet seems to have dropped leading zeros, and more than one width fits. "
                + $"Save the column as text{(plannedBits is null ? ", or give -Plan" : "")}.";
        throw new QFidelityException(
            ErrorId.InvalidFile,
            Invariant(
                $"{file.At(line)}: the outcome {Excerpt.Of(bits)} is narrower than "
                    + $"{(bits.Length < _longest.Length ? Excerpt.Of(_longest) : "the plan's")}. {cause}"
            )
        );
    }
}

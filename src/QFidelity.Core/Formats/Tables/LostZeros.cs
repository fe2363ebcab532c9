namespace QFidelity.Formats.Tables;

/// <summary>
/// Works out the width of a table's outcomes, which a spreadsheet may have read as numbers: 01 becomes 1.
/// </summary>
internal sealed class LostZeros(TableSource source)
{
    /// <summary>A spreadsheet turns the digits after these into zeros.</summary>
    public const int SpreadsheetDigits = 15;

    private string? _shortest;
    private int _shortestLine;
    private string _longest = "";
    private bool _zerosKept;

    public void See(string bits)
    {
        if (_shortest is null || bits.Length < _shortest.Length)
        {
            _shortest = bits;
            _shortestLine = source.Row.Line;
        }
        if (bits.Length > _longest.Length)
            _longest = bits;
        _zerosKept |= bits is ['0', _, ..];
    }

    /// <summary>The width to pad to; null where the outcomes stand as they are.</summary>
    public int? Width(int? plannedBits, int qubits)
    {
        if (_shortest is null)
            return null;

        // Outcomes of one width may be a parity check's. Where they are not, the target's width shows it later.
        bool areAlike = _shortest.Length == _longest.Length;
        if (areAlike && (_zerosKept || !(_shortest.Length < plannedBits)))
            return null;
        bool hasOneReading = plannedBits is { } planned ? _longest.Length <= planned : _longest.Length == qubits;
        if (hasOneReading && !_zerosKept && _longest.Length <= SpreadsheetDigits)
            return plannedBits ?? qubits;

        string wider = areAlike ? "the plan's" : Excerpt.Of(_longest);
        throw new QFidelityException(
            ErrorId.InvalidFile,
            $"{source.At(_shortestLine)}: the outcome {Excerpt.Of(_shortest)} is narrower than {wider}. "
                + $"{Cause(plannedBits)}"
        );
    }

    private string Cause(int? plannedBits)
    {
        if (_zerosKept)
            return "Write every bit of each outcome.";
        if (_longest.Length > SpreadsheetDigits)
            return "A spreadsheet has read them as numbers and kept only 15 digits. Go back to the original file.";
        string advice = plannedBits is null ? "Save the column as text, or give -Plan." : "Save the column as text.";
        return $"A spreadsheet seems to have dropped leading zeros, and more than one width fits. {advice}";
    }
}

namespace QFidelity.Formats.Counts;

/// <summary>Works out the width of a table's outcomes, which a spreadsheet may have read as numbers: 01 becomes 1.</summary>
internal sealed class LostZeros(DelimitedFile file)
{
    /// <summary>A spreadsheet turns the digits after these into zeros.</summary>
    private const int SpreadsheetDigits = 15;

    private (string Bits, int Line)? shortest;
    private string longest = "";
    private bool zerosKept;

    public void See(string bits)
    {
        if (shortest is null || bits.Length < shortest.Value.Bits.Length)
            shortest = (bits, file.Line);
        if (bits.Length > longest.Length)
            longest = bits;
        zerosKept |= bits is ['0', _, ..];
    }

    /// <summary>The width to pad to; null where the outcomes stand as they are.</summary>
    public int? Width(int? plannedBits, int qubits)
    {
        if (shortest is not var (bits, line))
            return null;

        // Outcomes of one width may be a parity check's. Where they are not, the target's width shows it later.
        if (bits.Length == longest.Length && (zerosKept || !(bits.Length < plannedBits)))
            return null;
        bool oneReading = plannedBits is { } planned ? longest.Length <= planned : longest.Length == qubits;
        if (oneReading && !zerosKept && longest.Length <= SpreadsheetDigits)
            return plannedBits ?? qubits;

        string cause = zerosKept ? "Write every bit of each outcome."
            : longest.Length > SpreadsheetDigits ? "A spreadsheet has read them as numbers and kept only 15 digits. Go back to the original file."
            : $"A spreadsheet seems to have dropped leading zeros, and more than one width fits. Save the column as text{(plannedBits is null ? ", or give -Plan" : "")}.";
        throw new QFidelityException(ErrorId.InvalidFile, Invariant($"{file.At(line)}: the outcome {Excerpt.Of(bits)} is narrower than {(bits.Length < longest.Length ? Excerpt.Of(longest) : "the plan's")}. {cause}"));
    }
}

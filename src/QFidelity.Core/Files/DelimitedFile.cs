using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace QFidelity.Files;

/// <summary>
/// Streams the rows of a CSV or TSV file, whatever its delimiter and whatever stands above the table.
/// </summary>
internal sealed class DelimitedFile : IDisposable
{
    /// <summary>How far down a table may start.</summary>
    private const int TitleRows = 100;

    private readonly string _path;
    private readonly RowBound _text;
    private readonly CsvParser _parser;
    private bool _strayQuote;

    private DelimitedFile(string path, long byteLimit, char delimiter, CancellationToken cancellation)
    {
        (_path, Delimiter) = (path, delimiter);
        _text = new RowBound(TextFile.Open(path, byteLimit), this, cancellation);
        _parser = new CsvParser(
            _text,
            new CsvConfiguration(CultureInfo.InvariantCulture)
            {
                Delimiter = delimiter.ToString(),
                TrimOptions = delimiter == ' ' ? TrimOptions.None : TrimOptions.Trim,
                WhiteSpaceChars = delimiter == ' ' ? [] : [' '],
                BadDataFound = _ => _strayQuote = true,
            }
        );
    }

    public char Delimiter { get; }

    /// <summary>The line on which the current row ends.</summary>
    public int Line => _parser.RawRow;

    /// <summary>The start of a message about the current row.</summary>
    public string Where => At(Line);

    public int CellCount => _parser.Count;

    public IEnumerable<string> Cells => Enumerable.Range(0, CellCount).Select(column => this[column]);

    /// <summary>A cell without the space around it; empty past the end of the row.</summary>
    public string this[int column] => column < _parser.Count ? _parser[column].Trim() : "";

    /// <summary>
    /// Tries each delimiter until one gives a row that starts the table, and stops on that row. Null if none does.
    /// </summary>
    public static DelimitedFile? Open(
        string path,
        long byteLimit,
        string delimiters,
        Func<DelimitedFile, bool> startsTable,
        CancellationToken cancellation
    )
    {
        foreach (char delimiter in delimiters)
        {
            var file = new DelimitedFile(path, byteLimit, delimiter, cancellation);
            bool found = false;
            try
            {
                for (int row = 0; row < TitleRows && !found && file.Advance(); row++)
                    found = startsTable(file);
                if (found)
                    return file;
            }
            finally
            {
                if (!found)
                    file.Dispose();
            }
        }
        return null;
    }

    /// <summary>Moves to the next row that is neither an empty line nor a comment.</summary>
    public bool Read()
    {
        for (int previous = Line; Advance(); previous = Line)
        {
            if (Line > previous + 1)
                CheckQuotes(previous + 1);
            if (!IsComment())
                return true;
        }
        return false;
    }

    public string At(int line) => Invariant($"{_path}, line {line}");

    public QFidelityException Invalid(string problem, ErrorId id = ErrorId.InvalidFile) =>
        new(id, $"{Where}: {problem}");

    public void Dispose() => _parser.Dispose();

    private bool Advance()
    {
        _text.RowLength = 0;
        return _parser.Read();
    }

    /// <summary>A row that merely starts with # may be data: a spreadsheet turns the ket +r into #NAME?.</summary>
    private bool IsComment() =>
        this[0] is ['#', .. var rest]
        && (rest is [' ', ..] || (Delimiter == ' ' && rest.Length == 0) || Cells.Skip(1).All(cell => cell.Length == 0));

    /// <summary>
    /// A quote that is never closed swallows the rows below it. The parser notices only when the cell is read.
    /// </summary>
    private void CheckQuotes(int firstLine)
    {
        for (int column = 0; column < CellCount; column++)
        {
            _strayQuote = false;
            if (_parser[column].AsSpan().ContainsAny('\r', '\n') && _strayQuote)
                throw new QFidelityException(
                    ErrorId.InvalidFile,
                    $"{At(firstLine)}: a quote opens here and is not closed. Close or remove it."
                );
        }
    }

    /// <summary>The parser holds a whole row in memory, so its input ends once a row passes the limit.</summary>
    private sealed class RowBound(StreamReader source, DelimitedFile file, CancellationToken cancellation) : TextReader
    {
        private const int Chunk = 4096;

        public int RowLength { get; set; }

        public override int Read(char[] buffer, int index, int count)
        {
            cancellation.ThrowIfCancellationRequested();
            if (RowLength > Limits.LineLength)
                Limits.Check(
                    RowLength,
                    Limits.LineLength,
                    $"The characters in one row of {file.Where},",
                    "Look for a quote that is not closed."
                );
            int read = TextFile.Guard(file._path, () => source.Read(buffer, index, Math.Min(count, Chunk)));
            RowLength += read;
            return read;
        }

        protected override void Dispose(bool disposing)
        {
            source.Dispose();
            base.Dispose(disposing);
        }
    }
}

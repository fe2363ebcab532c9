using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace QFidelity.Files;

/// <summary>Splits a text file into rows of cells.</summary>
internal static class DelimitedFile
{
    /// <summary>A reading of the file for each delimiter in turn. A space stands for any run of white space.</summary>
    public static IEnumerable<TableSource> Readings(
        string path,
        long byteLimit,
        string delimiters,
        CancellationToken cancellation
    )
    {
        foreach (char delimiter in delimiters)
        {
            if (delimiter != ' ')
            {
                yield return new TableSource(path, Rows(path, byteLimit, delimiter, cancellation))
                {
                    Delimiter = delimiter,
                };
                continue;
            }

            // Where columns stand well apart, a single space belongs to its cell: "Input state", "0.5 + 0.5i".
            foreach (int gap in new[] { 2, 1 })
            {
                var rows = AlignedText.Rows(Lines(path, byteLimit, cancellation), gap);
                yield return new TableSource(path, rows) { Delimiter = delimiter };
            }
        }
    }

    private static IEnumerable<string> Lines(string path, long byteLimit, CancellationToken cancellation)
    {
        using var text = new BoundedRows(path, byteLimit, cancellation);
        for (int number = 1; text.ReadLine() is { } line; number++)
        {
            text.EndRow(number);
            yield return line;
        }
    }

    private static IEnumerable<TableRow> Rows(
        string path,
        long byteLimit,
        char delimiter,
        CancellationToken cancellation
    )
    {
        bool strayQuote = false;
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = delimiter.ToString(),
            TrimOptions = TrimOptions.Trim,
            WhiteSpaceChars = [' '],
            BadDataFound = _ => strayQuote = true,
        };
        using var text = new BoundedRows(path, byteLimit, cancellation);
        using var parser = new CsvParser(text, configuration);
        for (int previousLine = 0; parser.Read(); previousLine = parser.RawRow)
        {
            string[] cells = new string[parser.Count];
            for (int column = 0; column < cells.Length; column++)
            {
                // A quote that is never closed swallows the rows below it. The parser notices when the cell is read.
                strayQuote = false;
                string cell = parser[column];
                if (strayQuote && parser.RawRow > previousLine + 1 && cell.AsSpan().ContainsAny('\r', '\n'))
                    throw new QFidelityException(
                        ErrorId.InvalidFile,
                        Invariant(
                            $"{path}, line {previousLine + 1}: a quote opens here and is not closed. "
                                + $"Close or remove it."
                        )
                    );
                cells[column] = cell.Trim();
            }

            text.EndRow(parser.RawRow);
            yield return new TableRow(cells, parser.RawRow);
        }
    }

    /// <summary>A whole row is held in memory, so the text ends with an error once a row passes the limit.</summary>
    private sealed class BoundedRows(string path, long byteLimit, CancellationToken cancellation) : TextReader
    {
        private const int Chunk = 4096;

        private readonly StreamReader _source = TextFile.Open(path, byteLimit);
        private readonly char[] _buffer = new char[Chunk];
        private int _buffered;
        private int _next;
        private int _rowLength;
        private int _linesDone;

        public void EndRow(int line)
        {
            _rowLength = 0;
            _linesDone = line;
        }

        public override int Peek() => _next < _buffered || Fill() ? _buffer[_next] : -1;

        public override int Read() => _next < _buffered || Fill() ? _buffer[_next++] : -1;

        public override int Read(char[] buffer, int index, int count)
        {
            if (_next == _buffered && !Fill())
                return 0;
            int copied = Math.Min(count, _buffered - _next);
            Array.Copy(_buffer, _next, buffer, index, copied);
            _next += copied;
            return copied;
        }

        protected override void Dispose(bool disposing)
        {
            _source.Dispose();
            base.Dispose(disposing);
        }

        private bool Fill()
        {
            cancellation.ThrowIfCancellationRequested();
            if (_rowLength > Limits.LineLength)
                Limits.Check(
                    _rowLength,
                    Limits.LineLength,
                    Invariant($"The characters in one row of {path}, line {_linesDone + 1},"),
                    "Look for a quote that is not closed."
                );
            _buffered = TextFile.Guard(path, () => _source.Read(_buffer));
            _next = 0;
            _rowLength += _buffered;
            Narrow(_buffer.AsSpan(0, _buffered));
            return _buffered > 0;
        }

        /// <summary>
        /// East Asian keyboards type full-width digits and brackets. Delimiters and quotes stay as they are.
        /// </summary>
        private static void Narrow(Span<char> text)
        {
            const char First = '！';
            const char Last = '～';
            if (!text.ContainsAnyInRange(First, Last))
                return;
            foreach (ref char c in text)
            {
                if (c is >= First and <= Last and not ('，' or '；' or '｜' or '＂'))
                    c = (char)(c - First + '!');
            }
        }
    }
}

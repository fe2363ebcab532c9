using System.Text;

namespace QFidelity.Formats.Checkpoints;

/// <summary>
/// A file with one JSON value on each line. It is read once, as a stream, and then only added to. A last line that a
/// crash cut short is dropped. Until <see cref="Open"/>, nothing on the disk is touched.
/// </summary>
internal sealed class CheckpointLines : IDisposable
{
    private readonly string _path;
    private readonly IEnumerator<Line> _lines;
    private readonly List<string> _unwritten = [];
    private Line? _next;
    private int _taken;
    private FileStream? _stream;

    public CheckpointLines(string path)
    {
        _path = path;
        WholeFile.CheckWritable(path, overwrite: true);
        _lines = Read().GetEnumerator();
        _next = _lines.MoveNext() ? _lines.Current : null;
    }

    /// <summary>The line that comes next, or null at the end.</summary>
    public Line? Next => _next;

    public bool IsOpen => _stream is not null;

    public void Take()
    {
        _taken++;
        _next = _lines.MoveNext() ? _lines.Current : null;
    }

    /// <summary>Leaves out the last line, which is the next one.</summary>
    public void DropLast() => _next = null;

    /// <summary>Adds a line. Once the file is open, this returns when the line is on the disk.</summary>
    public void Add(string line)
    {
        _unwritten.Add(line);
        if (IsOpen)
            Flush();
    }

    /// <summary>Makes sure that lines can be written, after those that were taken.</summary>
    public void Open()
    {
        if (IsOpen)
            return;

        _lines.Dispose();
        WholeFile.Guard(_path, () =>
        {
            if (!HoldsOnlyTakenLines())
                WholeFile.Write(_path, overwrite: true, CopyTakenLines);
            _stream = new FileStream(_path, FileMode.Append, FileAccess.Write, FileShare.Read, bufferSize: 0);
        });
        Flush();
    }

    public void Dispose()
    {
        _lines.Dispose();
        _stream?.Dispose();
    }

    private static byte[] Encoded(string line) => Encoding.UTF8.GetBytes(line + "\n");

    /// <summary>Whether the file is plain UTF-8, with no torn line and nothing that an editor has added.</summary>
    private bool HoldsOnlyTakenLines()
    {
        if (!File.Exists(_path))
            return false;

        long length = Read().Take(_taken).Sum(line => Encoding.UTF8.GetByteCount(line.Text) + 1L);
        using FileStream stream = File.OpenRead(_path);
        if (stream.Length != length || length == 0)
            return stream.Length == length;

        stream.Position = length - 1;
        return stream.ReadByte() == '\n';
    }

    private void CopyTakenLines(Stream stream)
    {
        foreach (Line line in Read().Take(_taken))
            stream.Write(Encoded(line.Text));
    }

    private void Flush() => WholeFile.Guard(_path, () =>
        {
            if (_stream!.Position != new FileInfo(_path).Length)
                throw new IOException(
                    "something else has changed it during this run. Give each run a checkpoint of its own."
                );

            foreach (string line in _unwritten)
                _stream.Write(Encoded(line));
            _unwritten.Clear();
            _stream.Flush(flushToDisk: true);
        });

    /// <summary>The lines that hold anything.</summary>
    private IEnumerable<Line> Read()
    {
        if (!File.Exists(_path))
            yield break;

        using var reader = new StreamReader(TextFile.OpenBytes(_path, Limits.FileBytes));
        Line? previous = null;
        for (int number = 1; TextFile.Guard(_path, reader.ReadLine) is { } raw; number++)
        {
            // A crash may leave zeros where the data had not yet arrived.
            string text = raw.TrimEnd('\0').Trim();
            if (text.Length == 0)
                continue;

            if (previous is not null)
                yield return previous;
            previous = new Line(text, Invariant($"{_path}, line {number}"), IsLast: false);
        }

        if (previous is not null)
            yield return previous with
            {
                IsLast = true,
            };
    }

    /// <param name="Text">What it holds.</param>
    /// <param name="Where">The start of a message about it.</param>
    /// <param name="IsLast">Whether it ends the file.</param>
    internal sealed record Line(string Text, string Where, bool IsLast)
    {
        /// <summary>Null unless it is whole JSON.</summary>
        public JsonItem? TryParse()
        {
            try
            {
                using var document = JsonFile.Parse(Text, Where);
                return new JsonItem(document.RootElement.Clone(), Where);
            }
            catch (QFidelityException)
            {
                return null;
            }
        }
    }
}

using System.Text;
using System.Text.Json.Nodes;

namespace QFidelity.Formats.Checkpoints;

/// <summary>
/// A run's answers on disk, as lines of JSON: a header with the seed and the options, then one record for each setting
/// answered. A last line that a crash cut short is dropped. Nothing is written until there is something new to record.
/// </summary>
internal sealed class CheckpointFile : IDisposable
{
    private static readonly StoredFormat Format = new("checkpoint", 1);

    private readonly string _path;
    private readonly List<string> _lines;
    private readonly bool _isClean;
    private readonly Dictionary<int, JsonItem> _records = [];
    private FileStream? _stream;

    /// <param name="path">The file, which need not exist.</param>
    /// <param name="identity">What a run must have in common with the one that wrote the file.</param>
    /// <param name="seed">The seed asked for. Without one the file's is taken, or a new one.</param>
    /// <param name="work">Cancellation.</param>
    public CheckpointFile(string path, IReadOnlyList<(string Name, string Value)> identity, long? seed, Work work)
    {
        _path = path;
        WholeFile.CheckWritable(path, overwrite: true);
        byte[] bytes = File.Exists(path) ? Read(path) : [];
        using (var reader = new StreamReader(new MemoryStream(bytes)))
            _lines =
            [
                .. reader
                    .ReadToEnd()
                    .TrimEnd('\0')
                    .Trim()
                    .ReplaceLineEndings("\n")
                    .Split('\n', StringSplitOptions.TrimEntries),
            ];

        string opening = Format.Envelope().ToJsonString()[..^1];
        if (
            _lines is [var only]
            && (
                only.StartsWith(opening, StringComparison.Ordinal) || opening.StartsWith(only, StringComparison.Ordinal)
            )
            && TryParse(0) is null
        )
            _lines.Clear();
        if (_lines.Count == 0)
        {
            JsonObject header = Format.Envelope();
            header["seed"] = seed ?? SeededRandom.NewSeed();
            header["run"] = new JsonObject(
                identity.Select(option => KeyValuePair.Create(option.Name, (JsonNode?)option.Value))
            );
            _lines.Add(header.ToJsonString());
        }

        Seed = CheckHeader(identity, seed);
        if (_lines.Count > 1 && TryParse(_lines.Count - 1) is null)
            _lines.RemoveAt(_lines.Count - 1);
        for (int line = 1; line < _lines.Count; line++)
        {
            work.Check();
            if (_lines[line].Length == 0)
                continue;
            JsonItem record = TryParse(line)
                ?? throw new QFidelityException(
                    ErrorId.InvalidFile,
                    Invariant(
                        $"{path}, line {line + 1}: this record is damaged. "
                            + $"Delete it and the lines after it, to run those settings again."
                    )
                );
            if (!_records.TryAdd(record["id"].Integer(least: 1), record))
                throw record.Invalid(
                    "this setting is recorded twice, so two runs have shared the file. "
                        + "Give each run a checkpoint of its own."
                );
        }

        _isClean = bytes.AsSpan().SequenceEqual(Encoded(_lines));
    }

    public long Seed { get; }

    public bool HasWritten => _stream is not null;

    /// <summary>The recorded answer to a setting, or null.</summary>
    public List<(string Outcome, long Shots)>? Find(Setting setting, Work work)
    {
        if (!_records.TryGetValue(setting.Id, out JsonItem record))
            return null;
        if (record["preparation"].Text() != setting.Preparation || record["shots"].Count() != setting.Shots)
            throw Mismatch(
                Invariant(
                    $"its setting {setting.Id} is not this run's, which is {setting.Shots:N0} shots of "
                        + $"{Excerpt.Of(setting.Preparation)}"
                )
            );
        var counts = record["counts"]
            .Members()
            .Select(count => ((object?)count.Name, (object?)count.Value.Count()))
            .ToList();
        return QFidelityException.In(record.Where, () => CountRows.Answer(setting, counts, BitOrder.Qubit0First, work));
    }

    /// <summary>Makes sure that answers can be recorded. Call it before a shot is spent.</summary>
    public void Open() => WholeFile.Guard(_path, () =>
        {
            if (_stream is not null)
                return;
            if (!_isClean)
                WholeFile.Write(_path, overwrite: true, stream => stream.Write(Encoded(_lines)));
            _stream = new FileStream(_path, FileMode.Append, FileAccess.Write, FileShare.Read, bufferSize: 0);
        });

    /// <summary>Returns once the answer is on the disk.</summary>
    public void Record(Setting setting, IEnumerable<(string Outcome, long Shots)> answer) =>
        WholeFile.Guard(_path, () =>
        {
            if (_stream!.Position != new FileInfo(_path).Length)
                throw new IOException(
                    "something else has changed it during this run. Give each run a checkpoint of its own."
                );
            var counts = new JsonObject(
                answer.Select(count => KeyValuePair.Create(count.Outcome, (JsonNode?)count.Shots))
            );
            _stream.Write(
                Encoded([
                    new JsonObject
                    {
                        ["id"] = setting.Id,
                        ["preparation"] = setting.Preparation,
                        ["shots"] = setting.Shots,
                        ["counts"] = counts,
                    }.ToJsonString(StoredFormat.OneLine),
                ])
            );
            _stream.Flush(flushToDisk: true);
        });

    public void Dispose() => _stream?.Dispose();

    private static byte[] Read(string path)
    {
        using FileStream stream = TextFile.OpenBytes(path, Limits.FileBytes);
        byte[] bytes = new byte[stream.Length];
        return bytes[..TextFile.Guard(path, () => stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false))];
    }

    private static byte[] Encoded(IEnumerable<string> lines) =>
        Encoding.UTF8.GetBytes(string.Concat(lines.Select(line => line + "\n")));

    private long CheckHeader(IReadOnlyList<(string Name, string Value)> identity, long? seed)
    {
        JsonItem header = TryParse(0)
            ?? throw new QFidelityException(
                ErrorId.InvalidFile,
                $"{_path} is not a QFidelity checkpoint, and is left as it is. Give another path."
            );
        Format.Check(header);
        var recorded = header["run"]
            .Members()
            .Select(option => (option.Name, Value: option.Value.Text()))
            .Append((Name: "Seed", Value: Invariant($"{header["seed"].Long()}")))
            .ToList();
        var asked = identity.Append((Name: "Seed", Value: Invariant($"{seed ?? header["seed"].Long()}"))).ToList();
        foreach (string name in asked.Except(recorded).Concat(recorded.Except(asked)).Select(option => option.Name))
        {
            throw Mismatch(
                char.IsLower(name[0])
                    ? $"it was written for another {name}"
                    : $"it has -{name} {Shown(recorded)}, and this run has {Shown(asked)}"
            );

            string Shown(List<(string Name, string Value)> options) =>
                options.Find(option => option.Name == name).Value is { } value ? Excerpt.Of(value) : "at its default";
        }

        return header["seed"].Long();
    }

    private JsonItem? TryParse(int line)
    {
        try
        {
            string name = Invariant($"{_path}, line {line + 1}");
            using var document = JsonFile.Parse(_lines[line], name);
            return new JsonItem(document.RootElement.Clone(), name);
        }
        catch (QFidelityException)
        {
            return null;
        }
    }

    private QFidelityException Mismatch(string reason) =>
        new(
            ErrorId.CheckpointMismatch,
            $"The checkpoint {_path} belongs to another run: {reason}. It is left as it is. "
                + $"Repeat the command that wrote it, or give another path."
        );
}

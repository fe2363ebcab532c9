using System.Text.Json.Nodes;

namespace QFidelity.Formats.Checkpoints;

/// <summary>
/// A run on disk, as lines of JSON: a header with the seed and the options, then each decision, followed by a record
/// for each of its settings that was answered. Version 1 has no decisions, and a file keeps the version that it was
/// begun in.
/// </summary>
internal sealed class CheckpointFile : IDisposable
{
    private static readonly StoredFormat Format = new("checkpoint", 2);

    private readonly CheckpointLines _lines;
    private JsonItem? _next;

    /// <param name="path">The file, which need not exist.</param>
    /// <param name="identity">What a run must have in common with the one that wrote the file.</param>
    /// <param name="seed">The seed asked for. Without one the file's is taken, or a new one.</param>
    /// <param name="work">Takes a warning.</param>
    public CheckpointFile(string path, CheckpointIdentity identity, long? seed, Work work)
    {
        Path = path;
        _lines = new CheckpointLines(path);
        try
        {
            JsonItem? header = ReadHeader();
            Version = header is null ? Format.Version : Format.Check(header.Value);
            Seed = header?["seed"].Long() ?? seed ?? SeededRandom.NewSeed();
            if (header is null)
                WriteHeader(identity);
            else
                CheckHeader(header.Value, identity, seed, work);
        }
        catch
        {
            _lines.Dispose();
            throw;
        }
    }

    public string Path { get; }

    public int Version { get; }

    public long Seed { get; }

    public bool HasWritten => _lines.IsOpen;

    /// <summary>Whether a decision of this kind comes next.</summary>
    public bool NextIs(string kind) => _next?.Has(kind) == true;

    /// <summary>The decision that is on record here, or else a new one, which is recorded.</summary>
    public T Decision<T>(string kind, Func<T> decide, Func<T, JsonNode> write, Func<JsonItem, T> read)
    {
        if (Version == 1)
            return decide();

        if (_next is { } record)
        {
            if (!record.Has(kind))
                throw record.Invalid(
                    "a line is missing before this one. Delete it and the lines after it, to run those settings again."
                );
            if (record["checksum"].Text() != Checksum(record[kind]))
                throw Damaged(record.Where);

            T recorded = read(record[kind]);
            Advance();
            return recorded;
        }

        T decided = decide();
        JsonNode json = write(decided);
        using var written = JsonFile.Parse(json.ToJsonString(StoredFormat.OneLine), Path);
        Add(new JsonObject { [kind] = json, ["checksum"] = Checksum(new JsonItem(written.RootElement, Path)) });
        return decided;
    }

    /// <summary>The answers on record to one round of settings, by id.</summary>
    /// <param name="settings">The round, with consecutive ids.</param>
    /// <param name="work">Cancellation.</param>
    public Dictionary<int, IReadOnlyList<OutcomeCount>> RecordedAnswers(IReadOnlyList<Setting> settings, Work work)
    {
        Dictionary<int, IReadOnlyList<OutcomeCount>> answers = [];
        while (_next is { } record && record.Find("id")?.Integer(least: 1) is int id && id <= settings[^1].Id)
        {
            work.Check();
            if (id < settings[0].Id || !answers.TryAdd(id, ReadAnswer(record, settings[id - settings[0].Id], work)))
                throw record.Invalid(
                    "this setting is recorded twice, so two runs have shared the file. "
                        + "Give each run a checkpoint of its own."
                );
            Advance();
        }

        if (answers.Count < settings.Count && _next is { } later)
        {
            Setting missing = settings.First(setting => !answers.ContainsKey(setting.Id));
            throw later.Invalid(
                $"the run went on, but {missing} has no answer. Delete this line and those after it, to run those "
                    + $"settings again."
            );
        }

        return answers;
    }

    /// <summary>A run that ends must have used every recorded shot.</summary>
    public void CheckAllRead()
    {
        if (_next is not null)
            throw Mismatch("it holds answers to settings that this run does not ask for");
    }

    /// <summary>Makes sure that answers can be recorded. Call it before a shot is spent.</summary>
    public void Open() => _lines.Open();

    /// <summary>Returns once the answer is on the disk.</summary>
    public void Record(Setting setting, IEnumerable<OutcomeCount> answer) =>
        Add(
            new JsonObject
            {
                ["id"] = setting.Id,
                ["preparation"] = setting.Key.ToString(),
                ["shots"] = setting.Shots,
                ["counts"] = new JsonObject(
                    answer.Select(count => KeyValuePair.Create($"{count.Outcome}", (JsonNode?)count.Shots))
                ),
            }
        );

    public void Dispose() => _lines.Dispose();

    private static string Checksum(JsonItem decision) => JsonChecksum.Of([decision.Element], Work.Silent);

    private static QFidelityException Damaged(string where) =>
        new(
            ErrorId.InvalidFile,
            $"{where}: this record is damaged. Delete it and the lines after it, to run those settings again."
        );

    /// <summary>Whether a line is a header of any version, or the start of one.</summary>
    private static bool StartsLikeHeader(string line)
    {
        string envelope = Format.Envelope().ToJsonString();
        string opening = envelope[..(envelope.LastIndexOf(':') + 1)];
        return line.StartsWith(opening, StringComparison.Ordinal) || opening.StartsWith(line, StringComparison.Ordinal);
    }

    /// <summary>Null for a file that is absent, empty, or cut short within its header.</summary>
    private JsonItem? ReadHeader()
    {
        if (_lines.Next is not { } first)
            return null;
        if (first.TryParse() is { } header)
            return header;

        if (!first.IsLast || !StartsLikeHeader(first.Text))
            throw new QFidelityException(
                ErrorId.InvalidFile,
                $"{Path} is not a QFidelity checkpoint, and is left as it is. Give another path."
            );
        _lines.DropLast();
        return null;
    }

    private void WriteHeader(CheckpointIdentity identity)
    {
        JsonObject header = Format.Envelope();
        header["seed"] = Seed;
        header["run"] = identity.Write();
        Add(header);
    }

    private void CheckHeader(JsonItem header, CheckpointIdentity identity, long? seed, Work work)
    {
        if (identity.Difference(header["run"], Version, work) is string difference)
            throw Mismatch(difference);
        if (seed is not null && seed != Seed)
            throw Mismatch(Invariant($"it has -Seed '{Seed}', and this run has '{seed}'"));
        Advance();
    }

    private void Advance()
    {
        _lines.Take();
        _next = _lines.Next?.TryParse();
        if (_next is not null || _lines.Next is not { } torn)
            return;

        if (!torn.IsLast)
            throw Damaged(torn.Where);
        _lines.DropLast();
    }

    private void Add(JsonObject record) => _lines.Add(record.ToJsonString(StoredFormat.OneLine));

    private List<OutcomeCount> ReadAnswer(JsonItem record, Setting setting, Work work)
    {
        string key = setting.Key.ToString();
        if (record["preparation"].Text() != key || record["shots"].Count() != setting.Shots)
            throw Mismatch(
                Invariant(
                    $"its setting {setting.Id} is not this run's, which is {setting.Shots:N0} shots of "
                        + $"{Excerpt.Of(key)}"
                )
            );

        var counts = record["counts"]
            .Members()
            .Select(count => ((object?)count.Name, (object?)count.Value.Count()))
            .ToList();
        return QFidelityException.In(record.Where, () => CountRows.Answer(setting, counts, BitOrder.Qubit0First, work));
    }

    private QFidelityException Mismatch(string reason) =>
        new(
            ErrorId.CheckpointMismatch,
            $"The checkpoint {Path} belongs to another run: {reason}. It is left as it is. "
                + $"Repeat the command that wrote it, or give another path."
        );
}

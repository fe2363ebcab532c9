using System.Buffers;
using System.Text;
using System.Text.Json;
using System.Text.Unicode;

namespace QFidelity.Formats.Results;

/// <summary>
/// A file of results: JSON, one JSON value on each line, or either as Python prints it. A parsed value takes several
/// times the memory of its text, so long lists of shots are left unparsed, and read through <see cref="Shots"/>.
/// </summary>
internal sealed class ResultDocument : IDisposable
{
    private const int LongListBytes = 256;
    private const int RememberedShots = 1 << 16;

    /// <summary>Depth is limited when the values are parsed, with a message that says so.</summary>
    private static readonly JsonReaderOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        MaxDepth = int.MaxValue,
    };

    /// <summary>A long list is replaced by [marker, its place in _longLists]. No file can guess the marker.</summary>
    private readonly string _marker = Guid.NewGuid().ToString("N");
    private readonly List<ReadOnlyMemory<byte>> _longLists = [];
    private readonly JsonDocument _document;

    public ResultDocument(string path, CancellationToken cancellation)
    {
        ReadOnlyMemory<byte> text = ReadUtf8(path);
        string outline;
        try
        {
            outline = Outline(text, path, cancellation);
        }
        catch (QFidelityException) when (PythonText.ToJson(Encoding.UTF8.GetString(text.Span)) is { } json)
        {
            _longLists.Clear();
            outline = Outline(Encoding.UTF8.GetBytes(json), path, cancellation);
        }

        _document = JsonFile.Parse(outline, path);
        Root = new JsonItem(_document.RootElement, path);
    }

    /// <summary>The file's value, or the list of its values if it has several.</summary>
    public JsonItem Root { get; }

    public void Dispose() => _document.Dispose();

    /// <summary>Whether a list holds shots, as text of digits or as rows of numbers, and not results.</summary>
    public bool HoldsShots(JsonItem list)
    {
        if (!list.IsArray || list.Element.GetArrayLength() == 0)
            return false;

        JsonElement first = list.Element[0];
        return first.ValueKind switch
        {
            JsonValueKind.String => first.ValueEquals(_marker) || first.GetString() is [>= '0' and <= '9', ..],
            JsonValueKind.Array => first.GetArrayLength() > 0 && first[0].ValueKind == JsonValueKind.Number,
            _ => false,
        };
    }

    /// <summary>The shots of a list, in order. Shots with the same text are usually read only once.</summary>
    public IEnumerable<string> Shots(JsonItem list, Func<JsonItem, string> read)
    {
        bool isLong =
            HoldsShots(list)
            && list.Element[0] is { ValueKind: JsonValueKind.String } first
            && first.ValueEquals(_marker);
        return isLong ? LongShots(list, read) : list.Items().Select(read);
    }

    private IEnumerable<string> LongShots(JsonItem list, Func<JsonItem, string> read)
    {
        var cursor = new ListCursor(_longLists[list.Element[1].GetInt32()]);
        var known = new Dictionary<ReadOnlyMemory<byte>, string>(new SameBytes());
        for (int index = 0; cursor.Next() is { IsEmpty: false } text; index++)
        {
            if (!known.TryGetValue(text, out string? shot))
            {
                using JsonDocument parsed = JsonFile.Parse(Encoding.UTF8.GetString(text.Span), list.Where);
                shot = read(new JsonItem(parsed.RootElement, list.File, Invariant($"{list.Path}[{index}]")));
                if (known.Count < RememberedShots)
                    known[text] = shot;
            }

            yield return shot;
        }
    }

    private static ReadOnlyMemory<byte> ReadUtf8(string path)
    {
        using (FileStream stream = TextFile.OpenBytes(path, Limits.FileBytes))
        {
            byte[] bytes = new byte[TextFile.Guard(path, () => stream.Length)];
            int length = TextFile.Guard(path, () => stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false));
            Memory<byte> text = bytes.AsMemory(0, length);
            if (Utf8.IsValid(text.Span) && !text.Span.ContainsAnyInRange((byte)'\0', (byte)'\b'))
                return text.Span.StartsWith(Encoding.UTF8.Preamble) ? text[Encoding.UTF8.Preamble.Length..] : text;
        }

        return Encoding.UTF8.GetBytes(TextFile.Read(path, Limits.FileBytes));
    }

    /// <summary>The text without its long lists of shots, as one JSON value.</summary>
    private string Outline(ReadOnlyMemory<byte> text, string path, CancellationToken cancellation)
    {
        var values = new List<string>();
        int start = 0;
        try
        {
            while (HoldsValue(text.Span[start..]))
                values.Add(OutlineValue(text, ref start, cancellation));
        }
        catch (JsonException error)
        {
            throw JsonFile.NotJson(path, error, linesBefore: text.Span[..start].Count((byte)'\n'));
        }

        return values.Count > 1 ? $"[{string.Join(",", values)}]" : string.Concat(values);
    }

    /// <summary>Whether there is more than spaces and comments.</summary>
    private static bool HoldsValue(ReadOnlySpan<byte> text)
    {
        var reader = new Utf8JsonReader(text, isFinalBlock: false, new JsonReaderState(Lenient));
        return reader.Read() || text[(int)reader.BytesConsumed..].Trim(" \t\r\n"u8) is not ([] or [(byte)'/', ..]);
    }

    /// <summary>Outlines the value at <paramref name="start"/>, and moves that past it.</summary>
    private string OutlineValue(ReadOnlyMemory<byte> file, ref int start, CancellationToken cancellation)
    {
        ReadOnlyMemory<byte> text = file[start..];
        var outline = new ArrayBufferWriter<byte>();
        var reader = new Utf8JsonReader(text.Span, Lenient);
        int copied = 0;
        do
        {
            cancellation.ThrowIfCancellationRequested();
            bool isNamedShots =
                reader.TokenType == JsonTokenType.PropertyName && reader.ValueSpan.SequenceEqual("shots"u8);
            reader.Read();
            if (reader.TokenType != JsonTokenType.StartArray || !(isNamedShots || StartsWithShot(reader)))
                continue;

            int opening = (int)reader.TokenStartIndex;
            reader.Skip();
            ReadOnlyMemory<byte> list = text[opening..(int)reader.BytesConsumed];
            if (list.Length < LongListBytes)
                continue;

            outline.Write(text.Span[copied..opening]);
            outline.Write(Encoding.UTF8.GetBytes(Invariant($"[\"{_marker}\",{_longLists.Count}]")));
            _longLists.Add(list);
            copied = (int)reader.BytesConsumed;
        } while (reader.CurrentDepth > 0 || reader.TokenType is JsonTokenType.StartArray or JsonTokenType.StartObject);

        outline.Write(text.Span[copied..(int)reader.BytesConsumed]);
        start += (int)reader.BytesConsumed;
        return Encoding.UTF8.GetString(outline.WrittenSpan);
    }

    /// <summary>As <see cref="HoldsShots"/>. The reader is a copy, so the caller's stays at the bracket.</summary>
    private static bool StartsWithShot(Utf8JsonReader reader)
    {
        reader.Read();
        if (reader.TokenType == JsonTokenType.String)
            return reader.ValueSpan is [>= (byte)'0' and <= (byte)'9', ..];
        return reader.TokenType == JsonTokenType.StartArray
            && reader.Read()
            && reader.TokenType == JsonTokenType.Number;
    }

    /// <summary>Steps through the text of a list that is known to be valid.</summary>
    private sealed class ListCursor(ReadOnlyMemory<byte> list)
    {
        private ReadOnlyMemory<byte> _rest = list;
        private JsonReaderState _state = new(Lenient);

        /// <summary>The text of the next item; empty at the end.</summary>
        public ReadOnlyMemory<byte> Next()
        {
            var reader = new Utf8JsonReader(_rest.Span, isFinalBlock: true, _state);
            if (reader.TokenType == JsonTokenType.None)
                reader.Read();
            if (!reader.Read() || reader.TokenType == JsonTokenType.EndArray)
                return default;

            int start = (int)reader.TokenStartIndex;
            reader.Skip();
            ReadOnlyMemory<byte> item = _rest[start..(int)reader.BytesConsumed];
            _rest = _rest[(int)reader.BytesConsumed..];
            _state = reader.CurrentState;
            return item;
        }
    }

    private sealed class SameBytes : IEqualityComparer<ReadOnlyMemory<byte>>
    {
        public bool Equals(ReadOnlyMemory<byte> x, ReadOnlyMemory<byte> y) => x.Span.SequenceEqual(y.Span);

        public int GetHashCode(ReadOnlyMemory<byte> obj)
        {
            HashCode hash = default;
            hash.AddBytes(obj.Span);
            return hash.ToHashCode();
        }
    }
}

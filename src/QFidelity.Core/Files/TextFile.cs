using System.Text;

namespace QFidelity.Files;

/// <summary>The one place that opens a user's file and works out its encoding.</summary>
internal static class TextFile
{
    private const int SampleBytes = 4096;

    private static readonly Encoding Utf8OrCodePage = Encoding.GetEncoding(
        "utf-8",
        EncoderFallback.ReplacementFallback,
        new CodePageFallback()
    );

    /// <summary>The whole text, with \n for every kind of line end.</summary>
    public static string Read(string path, long byteLimit)
    {
        using var reader = Open(path, byteLimit);
        string text = Guard(path, reader.ReadToEnd);
        return text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
    }

    /// <summary>
    /// A reader past any byte-order mark. Line ends are as stored. Read it inside <see cref="Guard"/>.
    /// </summary>
    public static StreamReader Open(string path, long byteLimit)
    {
        var stream = OpenBytes(path, byteLimit);
        try
        {
            return new StreamReader(
                stream,
                Guard(path, () => DetectEncoding(stream, path)),
                detectEncodingFromByteOrderMarks: true,
                1 << 14
            );
        }
        catch (QFidelityException)
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>The file's bytes. Another program may have it open, as Excel does.</summary>
    public static FileStream OpenBytes(string path, long byteLimit) => Guard(path, () =>
        {
            if (Directory.Exists(path))
                throw new QFidelityException(ErrorId.InvalidFile, $"{path} is a folder. Give the path of a file.");
            if (!File.Exists(path))
                throw new QFidelityException(ErrorId.InvalidFile, $"{path} does not exist. Check the path.");
            Limits.Check(
                new FileInfo(path).Length,
                byteLimit,
                $"The bytes of {path}",
                "Check that it is the right file, or split it."
            );
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        });

    /// <summary>Turns a failure of the file system during <paramref name="read"/> into InvalidFile.</summary>
    public static T Guard<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or NotSupportedException)
        {
            throw new QFidelityException(ErrorId.InvalidFile, $"{path} cannot be read: {error.Message}", error);
        }
    }

    private static Encoding DetectEncoding(FileStream stream, string path)
    {
        byte[] sample = new byte[SampleBytes];
        int length = stream.ReadAtLeast(sample, sample.Length, throwOnEndOfStream: false);
        stream.Position = 0;

        // Unmarked UTF-16 is mostly ASCII, so every other byte is zero. A mark overrides this choice.
        int[] zeros = new int[2];
        for (int i = 0; i < length; i++)
            zeros[i % 2] += sample[i] == 0 ? 1 : 0;
        var encoding =
            zeros[1] > length / 4 ? Encoding.Unicode
            : zeros[0] > length / 4 ? Encoding.BigEndianUnicode
            : Utf8OrCodePage;

        using var preview = new StreamReader(
            new MemoryStream(sample, 0, length),
            encoding,
            detectEncodingFromByteOrderMarks: true
        );
        if (preview.ReadToEnd().AsSpan().ContainsAnyInRange('\0', '\b'))
            throw new QFidelityException(
                ErrorId.InvalidFile,
                $"{path} is not a text file. Unpack it if it is compressed; "
                    + $"save a workbook as CSV, and a Python object as JSON."
            );
        return encoding;
    }

    /// <summary>
    /// Reads bytes that are not UTF-8 as Windows-1252. Only names and comments can differ between code pages.
    /// </summary>
    private sealed class CodePageFallback : DecoderFallback
    {
        private static readonly Encoding Western = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

        public override int MaxCharCount => 3;

        public override DecoderFallbackBuffer CreateFallbackBuffer() => new Buffer();

        private sealed class Buffer : DecoderFallbackBuffer
        {
            private string _text = "";
            private int _next;

            public override int Remaining => _text.Length - _next;

            public override bool Fallback(byte[] bytesUnknown, int index)
            {
                (_text, _next) = (Western.GetString(bytesUnknown), 0);
                return true;
            }

            public override char GetNextChar() => Remaining > 0 ? _text[_next++] : '\0';

            public override bool MovePrevious() => _next > 0 && --_next >= 0;
        }
    }
}

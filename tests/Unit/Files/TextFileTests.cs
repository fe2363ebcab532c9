using System.Text;

namespace QFidelity.Tests.Files;

public sealed class TextFileTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(65001, false)]
    [InlineData(65001, true)]
    [InlineData(1200, false)]
    [InlineData(1200, true)]
    [InlineData(1201, false)]
    [InlineData(1201, true)]
    [InlineData(1252, false)]
    public void Each_encoding_and_line_end_gives_the_same_text(int codePage, bool marked)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        string padding = new('x', 70_000);
        string path = _folder.Write(
            "a.txt",
            [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes($"a\r\nb\rc\n{padding}Zähler – é")]
        );
        Assert.Equal($"a\nb\nc\n{padding}Zähler – é", TextFile.Read(path, Limits.FileBytes));
    }

    [Fact]
    public void What_is_no_text_file_is_refused()
    {
        Refusal.Of(ErrorId.InvalidFile, () => TextFile.Read(_folder["absent"], 100), "does not exist");
        Refusal.Of(ErrorId.InvalidFile, () => TextFile.Read(_folder.Root, 100), "folder");
        Refusal.Of(
            ErrorId.InvalidFile,
            () => TextFile.Read(_folder.Write("a.xlsx", "PK\u0003\u0004\u0014\0"), 100),
            "not a text file"
        );
        Refusal.Of(ErrorId.LimitExceeded, () => TextFile.Read(_folder.Write("big", new string('x', 101)), 100), "101");
    }

    [Theory]
    [InlineData("{\n\"a\": 1,\n'b': 2}", "line 3")]
    [InlineData("[\n\"\\ud800\"]", "line 2")]
    [InlineData(" ", "empty")]
    public void Bad_json_names_its_line(string text, string fragment) =>
        Refusal.Of(ErrorId.InvalidFile, () => JsonFile.Read(_folder.Write("a.json", text)), "a.json", fragment);

    [Fact]
    public void Json_nests_up_to_the_limit()
    {
        static string Nested(int depth) => new string('[', depth) + new string(']', depth);
        using var document = JsonFile.Parse(Nested(Limits.Nesting), "deep");
        Assert.Equal(1, document.RootElement.GetArrayLength());
        Refusal.Of(ErrorId.LimitExceeded, () => JsonFile.Parse(Nested(Limits.Nesting + 1), "deep"), "nesting");
    }
}

namespace QFidelity.Tests.Formats.Counts;

/// <summary>Reads files of counts and spells the rows as one line: "X+Z- 01=5 10=3; Z+Z+ 00=8".</summary>
public abstract class CountReaderTest : IDisposable
{
    private protected TempFolder Folder { get; } = new();

    private protected List<string> Warnings { get; } = [];

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected static CountOptions Prepared(params string[] preparations) =>
        new() { Settings = [.. preparations.Select(text => new ExpectedCircuit(text))] };

    private protected string Read(string text, CountOptions? options = null) =>
        ReadFiles([Folder.Write("counts.txt", text)], options);

    private protected string ReadFiles(IReadOnlyList<string> paths, CountOptions? options = null) =>
        string.Join(
            "; ",
            Rows(paths, options)
                .GroupBy(
                    row => row.Preparation,
                    (preparation, rows) =>
                        $"{preparation} "
                        + $"{string.Join(" ", rows.Select(row => $"{row.Outcome}={row.Shots}").Order(StringComparer.Ordinal))}"
                )
        );

    private protected IReadOnlyList<CountRow> Rows(IReadOnlyList<string> paths, CountOptions? options = null) =>
        CountFiles.Read(paths, options ?? new(), Warnings.Add, CancellationToken.None);

    private protected void Warned(string fragment) =>
        Assert.Contains(fragment, Assert.Single(Warnings), StringComparison.Ordinal);
}

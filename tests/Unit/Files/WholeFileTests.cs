namespace QFidelity.Tests.Files;

public class WholeFileTests
{
    [Fact]
    public void A_write_that_fails_halfway_leaves_the_earlier_file_and_nothing_else()
    {
        using var folder = new TempFolder();
        string path = folder.Write("kept.json", "earlier");
        Refusal.Of(ErrorId.WriteFailed, () => WholeFile.Write(path, overwrite: true, stream =>
                {
                    stream.Write("half"u8);
                    throw new IOException("The disk is full.");
                }), path, "disk is full");
        Assert.Equal([path], Directory.GetFiles(folder.Root));
        Assert.Equal("earlier", File.ReadAllText(path));
    }

    [Fact]
    public void A_file_that_appears_during_the_write_is_not_replaced()
    {
        using var folder = new TempFolder();
        Refusal.Of(ErrorId.WriteFailed, () =>
            WholeFile.Write(folder["new.json"], overwrite: false, _ => folder.Write("new.json", "theirs"))
        );
        Assert.Equal("theirs", File.ReadAllText(folder["new.json"]));
    }
}

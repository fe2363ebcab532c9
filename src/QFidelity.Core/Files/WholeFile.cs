namespace QFidelity.Files;

/// <summary>
/// Writes a file whole or not at all: it is filled under another name in the same folder, and then renamed.
/// </summary>
internal static class WholeFile
{
    /// <param name="path">The full path. Its folder must exist.</param>
    /// <param name="overwrite">Whether a file of that name may be replaced.</param>
    /// <param name="write">
    /// Fills the stream. If it throws, nothing is left behind and an earlier file is untouched.
    /// </param>
    public static void Write(string path, bool overwrite, Action<Stream> write)
    {
        CheckWritable(path, overwrite);
        Guard(path, () =>
        {
            // Renaming over a link would replace the link, and leave the file that it names as it was.
            string target = new FileInfo(path).LinkTarget is null
                ? path
                : File.ResolveLinkTarget(path, returnFinalTarget: true)!.FullName;
            string draft = Path.Combine(Path.GetDirectoryName(target)!, $".{Path.GetRandomFileName()}.tmp");
            try
            {
                using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write))
                {
                    write(stream);
                    stream.Flush(flushToDisk: true);
                }

                File.Move(draft, target, overwrite);
            }
            finally
            {
                File.Delete(draft);
            }
        });
    }

    /// <summary>The refusals of <see cref="Write"/> that can be known before any work is done.</summary>
    public static void CheckWritable(string path, bool overwrite)
    {
        if (Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
            throw new QFidelityException(ErrorId.WriteFailed, $"{path} is a folder. Give the path of a file.");
        if (!overwrite && File.Exists(path))
            throw new QFidelityException(
                ErrorId.WriteFailed,
                $"{path} already exists. Give -Force to replace it, or choose another name."
            );
        if (Path.GetDirectoryName(path) is var folder && !Directory.Exists(folder))
            throw new QFidelityException(
                ErrorId.WriteFailed,
                $"{path} cannot be written, because the folder {folder} does not exist. Create it first."
            );
    }

    /// <summary>Turns a failure of the file system during <paramref name="write"/> into WriteFailed.</summary>
    public static void Guard(string path, Action write)
    {
        try
        {
            write();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or NotSupportedException)
        {
            throw new QFidelityException(ErrorId.WriteFailed, $"{path} cannot be written: {error.Message}", error);
        }
    }
}

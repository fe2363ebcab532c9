namespace QFidelity.Formats.Plans;

/// <summary>
/// An exported plan: plan.json, settings.csv, and either a circuit for each setting or a template. Other files in the
/// folder are never touched.
/// </summary>
internal static class PlanFolder
{
    public const string PlanFile = "plan.json";

    /// <summary>Reads the plan in a folder, or a plan.json by itself.</summary>
    public static FidelityPlan Read(string path, Work work)
    {
        string file = Directory.Exists(path) ? Path.Combine(path, PlanFile) : path;
        if (!File.Exists(file))
            throw new QFidelityException(
                ErrorId.InvalidFile,
                $"{path} holds no {PlanFile}. Give a folder that Export-FidelityPlan wrote."
            );
        using var document = JsonFile.Read(file);
        return PlanJson.Read(new JsonItem(document.RootElement, file), work);
    }

    /// <summary>
    /// Writes the folder whole or not at all: everything is drafted first, and then moved into place.
    /// </summary>
    public static void Write(FidelityPlan plan, string folder, ExportOptions options, Work work) =>
        WholeFile.Guard(folder, () => WriteWhole(plan, Path.TrimEndingDirectorySeparator(folder), options, work));

    private static void WriteWhole(FidelityPlan plan, string folder, ExportOptions options, Work work)
    {
        string[] earlier = OurFiles(folder);
        CheckRoom(folder, earlier, options);

        string? noCircuit = plan.Settings[0].WhyNoCircuit(work);
        if (options.Template)
            PlanTemplate.Check(plan, work);
        else if (noCircuit is null)
            PlanCircuits.CheckSize(plan, options);

        bool exists = Directory.Exists(folder);
        string scratch = Path.Combine(
            exists ? folder : Path.GetDirectoryName(folder)!,
            $".{Path.GetRandomFileName()}.tmp"
        );
        string draft = Directory.CreateDirectory(Path.Combine(scratch, "new")).FullName;
        try
        {
            Fill(draft, plan, options, hasCircuits: noCircuit is null && !options.Template, work);
            if (exists)
                Replace(earlier, folder, draft, attic: Path.Combine(scratch, "old"));
            else
                Directory.Move(draft, folder);
        }
        finally
        {
            Directory.Delete(scratch, recursive: true);
        }

        if (noCircuit is not null)
            work.Warn(
                $"{noCircuit} The folder has no {PlanCircuits.Folder}/; "
                    + $"run the preparations in {PlanCircuits.SettingsFile} your own way."
            );
    }

    private static void CheckRoom(string folder, string[] earlier, ExportOptions options)
    {
        if (File.Exists(folder))
            throw new QFidelityException(ErrorId.WriteFailed, $"{folder} is a file. Give the path of a folder.");
        if (earlier.Length > 0 && !options.Overwrite)
        {
            throw new QFidelityException(
                ErrorId.WriteFailed,
                $"{Path.Combine(folder, earlier[0])} already exists, and results may depend on it. "
                    + $"Give -Force to replace that plan, or choose another folder."
            );
        }

        IEnumerable<string> needed = options.Template ? PlanTemplate.Files.Except(earlier) : [];
        if (needed.Select(name => Path.Combine(folder, name)).FirstOrDefault(File.Exists) is { } own)
        {
            throw new QFidelityException(
                ErrorId.WriteFailed,
                $"{own} is not from an exported plan, and a template needs that name. "
                    + $"Rename it, or choose another folder."
            );
        }
    }

    /// <summary>
    /// The files of a plan in a folder, relative to it. plan.json is first: it leaves first and arrives last, so it
    /// never stands beside another plan's circuits.
    /// </summary>
    private static string[] OurFiles(string folder)
    {
        string[] always = [PlanFile, PlanCircuits.SettingsFile];
        return
        [
            .. always.Where(name => File.Exists(Path.Combine(folder, name))),
            .. PlanCircuits.FilesIn(folder),
            .. PlanTemplate.FilesIn(folder),
        ];
    }

    private static void Fill(string folder, FidelityPlan plan, ExportOptions options, bool hasCircuits, Work work)
    {
        using (var stream = File.Create(Path.Combine(folder, PlanFile)))
        {
            StoredFormat.Save(PlanJson.Write(plan, work), stream);
            Limits.Check(
                stream.Length,
                Limits.FileBytes,
                $"The bytes of {PlanFile}",
                "Make a plan with -MaxSettings or a wider -Precision."
            );
        }

        PlanCircuits.WriteSettings(folder, plan, hasCircuits, work);
        if (hasCircuits)
            PlanCircuits.WriteCircuits(folder, plan, options, work);
        if (options.Template)
            PlanTemplate.Write(folder, plan, options, work);
    }

    /// <summary>Moves the earlier plan's files to the attic, and the draft's into their place.</summary>
    private static void Replace(string[] earlier, string folder, string draft, string attic)
    {
        IEnumerable<Move> outward = earlier.Select(name => new Move(name, folder, attic));
        IEnumerable<Move> inward = OurFiles(draft)
            .AsEnumerable()
            .Reverse()
            .Select(name => new Move(name, draft, folder));
        MakeAllOrNone([.. outward, .. inward]);

        string circuits = Path.Combine(folder, PlanCircuits.Folder);
        if (earlier.Length > 0 && Directory.Exists(circuits) && !Directory.EnumerateFileSystemEntries(circuits).Any())
            Directory.Delete(circuits);
    }

    private static void MakeAllOrNone(Move[] moves)
    {
        int done = 0;
        try
        {
            for (; done < moves.Length; done++)
                moves[done].Make();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            while (done-- > 0)
                moves[done].Undo();
            throw;
        }
    }

    /// <summary>A file that goes from one folder to another.</summary>
    private sealed record Move(string Name, string From, string To)
    {
        public void Make()
        {
            string target = Path.Combine(To, Name);
            Directory.CreateDirectory(Path.GetDirectoryName(target)!);
            File.Move(Path.Combine(From, Name), target);
        }

        public void Undo() => File.Move(Path.Combine(To, Name), Path.Combine(From, Name));
    }
}

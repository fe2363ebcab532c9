using System.Globalization;
using System.Text.RegularExpressions;

namespace QFidelity.Formats.Plans;

/// <summary>
/// An exported plan: plan.json, settings.csv and a circuit for each setting. Other files in the folder are never
/// touched.
/// </summary>
internal static partial class PlanFolder
{
    public const string PlanFile = "plan.json";
    private const string SettingsFile = "settings.csv";
    private const string Circuits = "circuits";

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
    public static void Write(FidelityPlan plan, string folder, int qasmVersion, bool overwrite, Work work) =>
        WholeFile.Guard(folder, () =>
        {
            folder = Path.TrimEndingDirectorySeparator(folder);
            if (File.Exists(folder))
                throw new QFidelityException(ErrorId.WriteFailed, $"{folder} is a file. Give the path of a folder.");
            string[] earlier = OurFiles(folder);
            if (earlier.Length > 0 && !overwrite)
                throw new QFidelityException(
                    ErrorId.WriteFailed,
                    $"{Path.Combine(folder, earlier[0])} already exists, and results may depend on it. "
                        + $"Give -Force to replace that plan, or choose another folder."
                );

            string? noCircuit = plan.Settings[0].WhyNoCircuit(work);
            if (noCircuit is null)
            {
                Limits.Check(
                    (double)plan.Settings[0].ToQasm(qasmVersion).Length * plan.SettingCount,
                    Limits.ExportedBytes,
                    "The bytes of the plan's circuits",
                    "Make a plan with -MaxSettings or a wider -Precision."
                );
            }

            bool exists = Directory.Exists(folder);
            string scratch = Path.Combine(
                exists ? folder : Path.GetDirectoryName(folder)!,
                $".{Path.GetRandomFileName()}.tmp"
            );
            string draft = Directory.CreateDirectory(Path.Combine(scratch, "new")).FullName;
            try
            {
                Fill(draft, plan, noCircuit is null ? qasmVersion : null, work);
                if (exists)
                    Swap([
                        .. Moves(earlier, folder, Path.Combine(scratch, "old")),
                        .. Moves(OurFiles(draft).AsEnumerable().Reverse(), draft, folder),
                    ]);
                else
                    Directory.Move(draft, folder);
            }
            finally
            {
                Directory.Delete(scratch, recursive: true);
            }

            if (
                Path.Combine(folder, Circuits) is var circuits
                && Directory.Exists(circuits)
                && earlier.Length > 0
                && !Directory.EnumerateFileSystemEntries(circuits).Any()
            )
                Directory.Delete(circuits);
            if (noCircuit is not null)
                work.Warn(
                    $"{noCircuit} The folder has no {Circuits}/; run the preparations in {SettingsFile} your own way."
                );
        });

    [GeneratedRegex(@"^setting-\d+\.qasm$")]
    private static partial Regex CircuitFileName();

    /// <summary>
    /// The files of a plan in a folder, relative to it. plan.json is first: it leaves first and arrives last, so it
    /// never stands beside another plan's circuits.
    /// </summary>
    private static string[] OurFiles(string folder)
    {
        string circuits = Path.Combine(folder, Circuits);
        IEnumerable<string> names = Directory.Exists(circuits)
            ? Directory.EnumerateFiles(circuits).Select(file => Path.GetFileName(file))
            : [];
        return
        [
            .. ((string[])[PlanFile, SettingsFile]).Where(name => File.Exists(Path.Combine(folder, name))),
            .. names.Where(name => CircuitFileName().IsMatch(name)).Select(name => Path.Combine(Circuits, name)),
        ];
    }

    private static void Fill(string folder, FidelityPlan plan, int? qasmVersion, Work work)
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

        if (qasmVersion is not null)
            Directory.CreateDirectory(Path.Combine(folder, Circuits));

        // No cell holds a user's text, or anything that needs quoting. Equal widths make names sort as ids do.
        using var table = new StreamWriter(Path.Combine(folder, SettingsFile));
        table.Write("Id,Preparation,Shots,File\n");
        string digits = "D" + Math.Max(3, plan.SettingCount.ToString(CultureInfo.InvariantCulture).Length);
        foreach (Setting setting in plan.Settings)
        {
            work.Check();
            work.Progress("Writing the settings", (double)setting.Id / plan.SettingCount);
            string file = qasmVersion is null
                ? ""
                : $"{Circuits}/setting-{setting.Id.ToString(digits, CultureInfo.InvariantCulture)}.qasm";
            if (qasmVersion is int version)
                File.WriteAllText(Path.Combine(folder, file), setting.ToQasm(version));
            table.Write(Invariant($"{setting.Id},{setting.Preparation},{setting.Shots},{file}\n"));
        }
    }

    private static IEnumerable<(string From, string To)> Moves(IEnumerable<string> names, string from, string to) =>
        names.Select(name => (Path.Combine(from, name), Path.Combine(to, name)));

    /// <summary>Makes every move, or undoes those that it made.</summary>
    private static void Swap((string From, string To)[] moves)
    {
        int done = 0;
        try
        {
            for (; done < moves.Length; done++)
            {
                Directory.CreateDirectory(Path.GetDirectoryName(moves[done].To)!);
                File.Move(moves[done].From, moves[done].To);
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            while (done-- > 0)
                File.Move(moves[done].To, moves[done].From);
            throw;
        }
    }
}

using System.Text.RegularExpressions;

namespace QFidelity.Formats.Plans;

/// <summary>The list of a plan's settings, and a circuit for each.</summary>
internal static partial class PlanCircuits
{
    public const string SettingsFile = "settings.csv";
    public const string Folder = "circuits";

    /// <summary>The circuits of a plan that are in a folder, relative to it.</summary>
    public static IEnumerable<string> FilesIn(string folder)
    {
        string circuits = Path.Combine(folder, Folder);
        IEnumerable<string> files = Directory.Exists(circuits) ? Directory.EnumerateFiles(circuits) : [];
        return files
            .Select(file => Path.GetFileName(file))
            .Where(name => FileName().IsMatch(name))
            .Select(name => Path.Combine(Folder, name));
    }

    public static void CheckSize(FidelityPlan plan, ExportOptions options) =>
        Limits.Check(
            (double)plan.Settings[0].ToQasm(options.QasmVersion).Length * plan.SettingCount,
            Limits.ExportedBytes,
            "The bytes of the plan's circuits",
            "Give -Template, or make a plan with -MaxSettings or a wider -Precision."
        );

    /// <summary>Writes settings.csv. No cell holds a user's text, or anything that needs quoting.</summary>
    public static void WriteSettings(string folder, FidelityPlan plan, bool hasCircuits, Work work)
    {
        using var table = new StreamWriter(Path.Combine(folder, SettingsFile));
        table.Write($"{SettingHeadings(plan)},File,Name\n");
        foreach (Setting setting in plan.Settings)
        {
            work.Check();
            table.Write($"{SettingCells(setting)},{(hasCircuits ? FileOf(setting, plan) : "")},{setting.Name}\n");
        }
    }

    public static void WriteCircuits(string folder, FidelityPlan plan, ExportOptions options, Work work)
    {
        Directory.CreateDirectory(Path.Combine(folder, Folder));
        foreach (Setting setting in plan.Settings)
        {
            work.Check();
            work.Progress("Writing the settings", (double)setting.Id / plan.SettingCount);
            string qasm = options.Styled(setting.ToQasm(options.QasmVersion), setting.Name!);
            File.WriteAllText(Path.Combine(folder, FileOf(setting, plan)), qasm);
        }
    }

    /// <summary>The columns that every table of settings starts with.</summary>
    public static string SettingHeadings(FidelityPlan plan) =>
        plan.Settings[0].Key.Readout is null ? "Id,Preparation,Shots" : "Id,Preparation,Readout,Shots";

    public static string SettingCells(Setting setting) =>
        setting.Key.Readout is { } readout
            ? Invariant($"{setting.Id},{setting.Preparation},{readout},{setting.Shots}")
            : Invariant($"{setting.Id},{setting.Preparation},{setting.Shots}");

    private static string FileOf(Setting setting, FidelityPlan plan) =>
        $"{Folder}/{CircuitName.OfSetting(setting.Id, plan.SettingCount)}.qasm";

    [GeneratedRegex(@"^setting-\d+\.qasm$")]
    private static partial Regex FileName();
}

using System.Globalization;

namespace QFidelity.Formats.Plans;

/// <summary>A whole plan as one circuit with free angles, and a table that gives each setting's angles.</summary>
internal static class PlanTemplate
{
    private const string TemplateFile = "template.qasm";
    private const string MeasurementFile = "measurement.qasm";
    private const string ParametersFile = "parameters.csv";

    public static IReadOnlyList<string> Files { get; } = [ParametersFile, TemplateFile, MeasurementFile];

    /// <summary>
    /// The files of a template that are in a folder. A user's own files may have these names, so a circuit counts only
    /// if it holds a plan's name, and the table only if it starts as ours do.
    /// </summary>
    public static IEnumerable<string> FilesIn(string folder)
    {
        return Files.Where(name => File.Exists(Path.Combine(folder, name)) && IsOurs(name));

        bool IsOurs(string name)
        {
            using var reader = new StreamReader(Path.Combine(folder, name));
            char[] buffer = new char[64];
            string start = new(buffer, 0, reader.ReadBlock(buffer));
            return name == ParametersFile
                ? start.StartsWith("Id,Preparation,", StringComparison.Ordinal)
                : start.Contains($"// {CircuitName.PlanPrefix}", StringComparison.Ordinal);
        }
    }

    /// <summary>Refuses a plan that one circuit and one table cannot run.</summary>
    public static void Check(FidelityPlan plan, Work work)
    {
        if (plan.Settings.Any(setting => setting.Key.Preparation.IsOwnState))
        {
            throw new QFidelityException(
                ErrorId.InvalidArgument,
                $"A template prepares each qubit by itself, and this {plan.Protocol} plan prepares the target's "
                    + $"own states. Leave out -Template, or make the plan with another -Protocol."
            );
        }

        if (plan.Settings[0].WhyNoCircuit(work) is { } reason)
            throw new QFidelityException(
                ErrorId.InvalidTarget,
                $"{reason} Leave out -Template to get the list of its settings."
            );

        long least = plan.Settings.Min(setting => setting.Shots);
        long most = plan.Settings.Max(setting => setting.Shots);
        if (least != most)
        {
            throw new QFidelityException(
                ErrorId.InvalidArgument,
                Invariant(
                    $"All rows of a template get the same shots, and this plan's settings have from {least:N0} to "
                        + $"{most:N0}. Make the plan with -ShotsPerSetting, which may be 1."
                )
            );
        }
    }

    public static void Write(string folder, FidelityPlan plan, ExportOptions options, Work work)
    {
        Wiring wiring = plan.Pvm.Wiring(work)!;
        DynamicCircuit circuit = wiring.Circuit;
        WriteCircuit(TemplateFile, QasmWriter.WriteTemplate(circuit, wiring.Inputs, wiring.Outputs));
        WriteCircuit(MeasurementFile, QasmWriter.WriteAlone(circuit, options.QasmVersion));

        using var table = new StreamWriter(Path.Combine(folder, ParametersFile));
        var angles = new TemplateAngles(circuit, wiring.Inputs, wiring.Outputs);
        table.Write($"{PlanCircuits.SettingHeadings(plan)},{string.Join(',', angles.Names)}\n");
        foreach (Setting setting in plan.Settings)
        {
            work.Check();
            work.Progress("Writing the settings", (double)setting.Id / plan.SettingCount);
            IEnumerable<double> values = TemplateAngles.Of(setting.Preparation, setting.Readout);
            string cells = string.Join(',', values.Select(value => value.ToString("R", CultureInfo.InvariantCulture)));
            table.Write($"{PlanCircuits.SettingCells(setting)},{cells}\n");
        }

        void WriteCircuit(string file, string qasm) =>
            File.WriteAllText(Path.Combine(folder, file), options.Styled(QasmWriter.Named(qasm, plan.Name), plan.Name));
    }
}

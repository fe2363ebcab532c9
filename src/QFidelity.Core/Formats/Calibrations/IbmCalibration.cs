using System.Text.Json;
using System.Text.RegularExpressions;

namespace QFidelity.Formats.Calibrations;

/// <summary>
/// Reads IBM's backend properties: backend.properties().to_dict() as JSON. Some qubit of a large machine has usually
/// failed its calibration, so a bad value is an error only once it is used.
/// </summary>
internal static partial class IbmCalibration
{
    public static Calibration Read(string path)
    {
        // Python writes NaN and Infinity bare, which JSON does not allow.
        string text = BareValue().Replace(TextFile.Read(path, Limits.FileBytes), "$1\"$2\"");
        using JsonDocument document = JsonFile.Parse(text, path);
        var root = new JsonItem(document.RootElement, path);
        if (!root.Has("qubits") || !root.Has("gates") || !root["qubits"].Items().Any())
            throw root.Invalid(
                "IBM backend properties list 'qubits' and 'gates', and this file does not. "
                    + "Save backend.properties().to_dict() as JSON."
            );

        List<Calibration.QubitEntry> qubits = [.. root["qubits"].Items().Select(Qubit)];
        List<Calibration.GateEntry> gates = [.. root["gates"].Items().Select(Gate).OfType<Calibration.GateEntry>()];
        return new Calibration(path, qubits, gates);
    }

    private static Calibration.QubitEntry Qubit(JsonItem parameters)
    {
        var entry = new Calibration.QubitEntry(null, null) { IsOperational = IsOperational(parameters) };
        try
        {
            if (
                Chance(parameters, "prob_meas1_prep0") is { } zeroToOne
                && Chance(parameters, "prob_meas0_prep1") is { } oneToZero
            )
                return entry with { ZeroToOne = zeroToOne, OneToZero = oneToZero };
            double? mean = Chance(parameters, "readout_error");
            return entry with { ZeroToOne = mean, OneToZero = mean };
        }
        catch (QFidelityException fault)
        {
            return entry with { Fault = fault };
        }
    }

    /// <summary>Null for a gate that has no error listed, such as a reset.</summary>
    private static Calibration.GateEntry? Gate(JsonItem gate)
    {
        if (gate.Find("parameters") is not { } parameters)
            return null;
        int[] qubits = [.. gate["qubits"].Items().Select(qubit => qubit.Integer(0))];
        var entry = new Calibration.GateEntry(gate["gate"].Text(), qubits, 0)
        {
            IsOperational = IsOperational(parameters),
        };
        try
        {
            if (Chance(parameters, "gate_error") is { } infidelity)
                return entry with { Infidelity = infidelity };
            return entry.IsOperational ? null : entry;
        }
        catch (QFidelityException fault)
        {
            return entry with { Fault = fault };
        }
    }

    private static bool IsOperational(JsonItem parameters) =>
        Parameter(parameters, "operational")?["value"].Element.ToString() is not ("0" or "0.0" or "False");

    private static double? Chance(JsonItem parameters, string name)
    {
        if (Parameter(parameters, name) is not { } parameter)
            return null;
        JsonItem value = parameter["value"];
        double chance = parameter.Find("unit")?.Text() switch
        {
            null or "" => value.Number(),
            "%" => value.Number() / 100,
            _ => throw parameter["unit"].Expected($"no unit for a {name}"),
        };
        return chance is >= 0 and <= 1 ? chance : throw value.Expected($"a {name} from 0 to 1");
    }

    /// <summary>The entry of this name, if it has a value.</summary>
    private static JsonItem? Parameter(JsonItem parameters, string name)
    {
        foreach (JsonItem parameter in parameters.IsArray ? parameters.Items() : [])
        {
            if (parameter.Find("name")?.Element.ToString() == name && parameter.Has("value"))
                return parameter;
        }
        return null;
    }

    [GeneratedRegex("""("value"\s*:\s*)(NaN|-?Infinity)""")]
    private static partial Regex BareValue();
}

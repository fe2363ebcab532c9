namespace QFidelity.Formats.Calibrations;

/// <summary>Reads IBM's backend properties: backend.properties().to_dict() as JSON.</summary>
internal static class IbmCalibration
{
    public static Calibration Read(string path)
    {
        using var document = JsonFile.Read(path);
        var root = new JsonItem(document.RootElement, path);
        if (!root.Has("qubits") || !root.Has("gates") || !root["qubits"].Items().Any())
            throw root.Invalid(
                "IBM backend properties list 'qubits' and 'gates', and this file does not. "
                    + "Save backend.properties().to_dict() as JSON."
            );

        var readouts = root["qubits"].Items().Select(Readout).ToList();
        var gates = new List<Calibration.GateEntry>();
        foreach (var gate in root["gates"].Items())
        {
            if (Chance(gate["parameters"], "gate_error") is { } infidelity)
                gates.Add(
                    new(gate["gate"].Text(), [.. gate["qubits"].Items().Select(qubit => qubit.Integer(0))], infidelity)
                );
        }
        return new Calibration(path, readouts, gates);
    }

    private static (double ZeroToOne, double OneToZero)? Readout(JsonItem qubit)
    {
        if (Chance(qubit, "prob_meas1_prep0") is { } zeroToOne && Chance(qubit, "prob_meas0_prep1") is { } oneToZero)
            return (zeroToOne, oneToZero);
        return Chance(qubit, "readout_error") is { } mean ? (mean, mean) : null;
    }

    private static double? Chance(JsonItem parameters, string name)
    {
        foreach (var parameter in parameters.Items())
        {
            if (parameter["name"].Text() == name && parameter.Find("value") is { } value)
                return value.Number() is >= 0 and <= 1 ? value.Number() : throw value.Expected($"a {name} from 0 to 1");
        }
        return null;
    }
}

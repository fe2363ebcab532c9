using System.ComponentModel;
using System.Management.Automation.Runspaces;

namespace QFidelity.Cmdlets;

/// <summary>
/// The types that survive jobs, remoting and Export-Clixml. It is public only so that the module's loader can call it.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class PortableTypes
{
    /// <summary>One line a type.</summary>
    internal static readonly PortableType[] All =
    [
        PortableType.Of<Pvm>(TargetJson.Write, TargetJson.Read, "(New-Pvm Bell) or (Import-Pvm ./circuit.qasm)"),
        PortableType.Of<SimulatedDevice>(DeviceJson.Write, DeviceJson.Read, "New-SimulatedDevice or New-ScriptDevice"),
        PortableType.Of<FidelityPlan>(
            plan => PlanJson.Write(plan, Work.Silent),
            PlanJson.Read,
            "New-FidelityPlan or (Import-FidelityPlan ./folder)"
        ),
        PortableType.Of<FidelityEstimate>(
            EstimateJson.Write,
            EstimateJson.Read,
            "Invoke-FidelityEstimate, Measure-Fidelity or Import-Clixml"
        ),
    ];

    /// <summary>The entries for PowerShell's type table.</summary>
    public static TypeData[] GetTypeData() =>
        [.. All.SelectMany(type => type.TypeData()).DistinctBy(data => data.TypeName)];

    /// <summary>The entry for a value's type, or null if it is not portable.</summary>
    internal static PortableType? Of(object value)
    {
        foreach (PortableType portable in All)
        {
            if (portable.Type.IsInstanceOfType(value))
                return portable;
        }

        return null;
    }
}

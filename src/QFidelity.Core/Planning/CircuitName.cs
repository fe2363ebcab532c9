using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace QFidelity.Planning;

/// <summary>
/// The name of an exported circuit, such as qfplan-3fa9c1d2-setting-007. A result that is saved under it finds its
/// setting in any order, and cannot be scored against another plan.
/// </summary>
internal static class CircuitName
{
    public const string PlanPrefix = "qfplan-";

    private const int TagBytes = 4;
    private const int LeastDigits = 3;

    /// <summary>
    /// The prefix, and eight hexadecimal digits of a hash of the target's name and the settings. Users' results hold
    /// it, so it must stay the same in later releases.
    /// </summary>
    public static string OfPlan(FidelityPlan plan)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(Encoding.UTF8.GetBytes($"{plan.Target}\n"));
        foreach (Setting setting in plan.Settings)
            hash.AppendData(Encoding.UTF8.GetBytes(Invariant($"{setting.Key},{setting.Shots}\n")));
        return PlanPrefix + Convert.ToHexString(hash.GetHashAndReset(), 0, TagBytes).ToLowerInvariant();
    }

    /// <summary>Such as setting-007. All of a plan's have one width, so that they sort as their ids do.</summary>
    public static string OfSetting(int id, int settingCount)
    {
        int digits = Math.Max(LeastDigits, settingCount.ToString(CultureInfo.InvariantCulture).Length);
        return $"setting-{id.ToString(CultureInfo.InvariantCulture).PadLeft(digits, '0')}";
    }
}

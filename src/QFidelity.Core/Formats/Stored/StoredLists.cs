using System.Globalization;
using System.Text.Json;

namespace QFidelity.Formats.Stored;

/// <summary>
/// What the parts of a stored circuit share: lists of whole numbers in one string, and reports of damage.
/// </summary>
internal static class StoredLists
{
    public static string Join(IEnumerable<int> values) =>
        string.Join(' ', values.Select(value => value.ToString(CultureInfo.InvariantCulture)));

    public static string[] Words(JsonElement element)
    {
        string text = element.GetString() ?? "";
        Limits.Check(
            text.Length,
            Limits.LineLength,
            "The characters of one list in the stored circuit",
            "Export the file again."
        );
        return text.Split(' ');
    }

    public static int[] Split(JsonElement element) => Array.ConvertAll(Words(element), Whole);

    public static int Whole(string word) =>
        int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out int value)
            ? value
            : throw new FormatException("A list holds something other than whole numbers.");

    public static bool AreDistinct(int[] values, int bound) =>
        values.All(value => value < bound) && values.Distinct().Count() == values.Length;

    public static void Require(bool condition, string reason)
    {
        if (!condition)
            throw new FormatException(reason);
    }

    /// <summary>Reads a circuit, and turns whatever is wrong with its JSON into one of our errors.</summary>
    public static T Guarded<T>(string fileName, Func<T> read)
    {
        try
        {
            return QFidelityException.In(fileName, read);
        }
        catch (Exception error)
            when (error is InvalidOperationException or KeyNotFoundException or FormatException or OverflowException)
        {
            string reason = error is KeyNotFoundException ? "A property is missing." : error.Message;
            throw new QFidelityException(
                ErrorId.InvalidFile,
                $"{fileName}: the stored circuit is damaged. {reason} Export the file again.",
                error
            );
        }
    }
}

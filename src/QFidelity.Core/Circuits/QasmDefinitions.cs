using System.Text;
using System.Text.RegularExpressions;

namespace QFidelity.Circuits;

/// <summary>The gate statements of one OpenQASM file, each under a name of its own.</summary>
/// <param name="earlier">Definitions that the file already holds. They are read and never changed.</param>
internal sealed partial class QasmDefinitions(QasmDefinitions? earlier)
{
    private const int NameLength = 60;

    private readonly Dictionary<string, string> _nameByContent = [];
    private readonly HashSet<string> _names = [];
    private readonly StringBuilder _text = new();
    private int _lastSuffix = earlier?._lastSuffix ?? 0;

    /// <summary>The definitions, each after those that it uses.</summary>
    public string Text => _text.ToString();

    /// <summary>What a definition calls one of its own qubits.</summary>
    public static string QubitName(int qubit) => Invariant($"q{qubit}");

    /// <summary>What a definition calls one of its own angles.</summary>
    public static string AngleName(int angle) => Invariant($"p{angle}");

    public bool Contains(string name) => _names.Contains(name) || earlier?.Contains(name) == true;

    /// <summary>Defines a gate under exactly this name.</summary>
    public void Add(string name, int angles, int qubits, string body)
    {
        string angleList = angles == 0 ? "" : $"({string.Join(", ", Enumerable.Range(0, angles).Select(AngleName))})";
        string qubitList = string.Join(", ", Enumerable.Range(0, qubits).Select(QubitName));
        _names.Add(name);
        _text.Append(Invariant($"gate {name}{angleList} {qubitList} {{\n{body}}}\n"));
    }

    /// <summary>Defines a gate without angles, unless it is defined already.</summary>
    /// <returns>Its name: one like <paramref name="wanted"/> that is safe in any OpenQASM file.</returns>
    public string AddUnderSafeName(string wanted, int qubits, string body)
    {
        string stem = SafeStem(wanted);
        string content = Invariant($"{stem} {qubits} {body}");
        if (_nameByContent.TryGetValue(content, out string? known))
            return known;

        string name = stem;
        while (!IsFree(name))
            name = Invariant($"{stem}_{++_lastSuffix}");
        Add(name, angles: 0, qubits, body);
        _nameByContent[content] = name;
        return name;
    }

    // A name in OpenQASM 2 starts with a small letter.
    private static string SafeStem(string name)
    {
        string stem = UnsafeCharacters().Replace(name[..Math.Min(name.Length, NameLength)], "_");
        return stem is [>= 'a' and <= 'z', ..] ? stem : "g_" + stem;
    }

    private bool IsFree(string name) =>
        !Contains(name)
        && !QasmVocabulary.IsReserved(name)
        && Gates.Find(name) is null
        && !QubitOrAngleName().IsMatch(name);

    [GeneratedRegex("[^A-Za-z0-9_]+")]
    private static partial Regex UnsafeCharacters();

    [GeneratedRegex("^[pq][0-9]+$")]
    private static partial Regex QubitOrAngleName();
}

using System.Text;

namespace QFidelity.Benchmarks;

/// <summary>
/// A memory experiment on the rotated surface code, as a Stim file with the same noise at every step.
/// </summary>
/// <param name="distance">The data qubits along one side.</param>
/// <param name="noise">The strength of each noise channel.</param>
internal sealed class SurfaceCodeMemory(int distance, double noise)
{
    /// <summary>The order in which an X check meets its data qubits. A Z check takes the mirror image.</summary>
    private static readonly Site[] Corners = [new(1, 1), new(-1, 1), new(1, -1), new(-1, -1)];

    public string ToStim()
    {
        Site[] data = [.. Grid(distance).Select(site => new Site(2 * site.X + 1, 2 * site.Y + 1))];
        Site[] checks = [.. Grid(distance + 1).Select(site => new Site(2 * site.X, 2 * site.Y)).Where(HasCheck)];
        Site[] xChecks = [.. checks.Where(IsX)];

        var text = new StringBuilder("REPEAT 3 {\n");
        Add($"DEPOLARIZE1({noise})", data);
        AddGate("H", "DEPOLARIZE1", xChecks);
        foreach (Site corner in Corners)
            AddGate("CX", "DEPOLARIZE2", [.. checks.SelectMany(check => Pair(check, corner))]);
        AddGate("H", "DEPOLARIZE1", xChecks);
        Add($"X_ERROR({noise})", checks);
        Add("MR", checks);
        return text.Append("}\n").ToString();

        void AddGate(string gate, string channel, Site[] sites)
        {
            Add(gate, sites);
            Add($"{channel}({noise})", sites);
        }

        void Add(string instruction, Site[] sites) =>
            text.Append(instruction).Append(' ').AppendJoin(' ', sites.Select(Number)).Append('\n');
    }

    private static IEnumerable<Site> Grid(int side) =>
        Enumerable.Range(0, side * side).Select(index => new Site(index % side, index / side));

    private static bool IsX(Site check) => (check.X + check.Y) % 4 == 2;

    private bool HasCheck(Site site) => (IsX(site) ? site.X : site.Y) % (2 * distance) != 0;

    private int Number(Site site) => site.X + site.Y / 2 * (2 * distance + 1);

    /// <summary>A CX's control and target, or nothing past the edge.</summary>
    private Site[] Pair(Site check, Site corner)
    {
        Site step = IsX(check) ? corner : new Site(corner.Y, corner.X);
        var data = new Site(check.X + step.X, check.Y + step.Y);
        if (Math.Min(data.X, data.Y) < 0 || Math.Max(data.X, data.Y) > 2 * distance)
            return [];
        return IsX(check) ? [check, data] : [data, check];
    }

    private readonly record struct Site(int X, int Y);
}

namespace QFidelity.Algebra;

/// <summary>Union-find over 0 … count − 1.</summary>
internal sealed class DisjointSets(int count)
{
    private readonly int[] _parent = [.. Enumerable.Range(0, count)];

    /// <summary>The least member of an item's set.</summary>
    public int Find(int item)
    {
        while (_parent[item] != item)
            item = _parent[item] = _parent[_parent[item]];
        return item;
    }

    public void Join(IEnumerable<int> items)
    {
        int root = -1;
        foreach (int other in items.Select(Find))
        {
            if (root >= 0)
                _parent[Math.Max(root, other)] = Math.Min(root, other);
            root = root < 0 ? other : Math.Min(root, other);
        }
    }
}

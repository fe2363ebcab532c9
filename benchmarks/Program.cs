using System.Globalization;
using QFidelity.Benchmarks;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;

var suites = typeof(ISuite)
    .Assembly.GetTypes()
    .Where(type => !type.IsAbstract && type.IsAssignableTo(typeof(ISuite)))
    .ToDictionary(type => type.Name.Replace("Suite", "", StringComparison.Ordinal), StringComparer.OrdinalIgnoreCase);
string[] known = [.. suites.Keys.Order(StringComparer.Ordinal)];

if (args.FirstOrDefault(name => !suites.ContainsKey(name)) is { } unknown)
{
    Console.Error.WriteLine($"There is no suite '{unknown}'. The suites are: {string.Join(", ", known)}.");
    return 1;
}

foreach (string name in args.Length > 0 ? args : known)
{
    Console.WriteLine($"## {name}");
    ((ISuite)Activator.CreateInstance(suites[name])!).Run();
}

return 0;

namespace QFidelity.Tests.Support;

/// <summary>Tables of counts such as a lab takes without a plan.</summary>
internal static class CountTables
{
    public static string[] Grid(int qubits, params string[] states) =>
        qubits == 0 ? [""] : [.. Grid(qubits - 1, states).SelectMany(head => states.Select(state => head + state))];

    public static string[] Tomography(int qubits) => Grid(qubits, "Z+", "Z-", "X+", "Y+");

    public static string[] Everything(int qubits) => Grid(qubits, "X+", "X-", "Y+", "Y-", "Z+", "Z-");

    public static string[] AllSigns(params string[] axes) =>
        [
            .. axes.SelectMany(letters =>
                Enumerable
                    .Range(0, 1 << letters.Length)
                    .Select(signs => Preparation.Product(AxisString.FromLetters(letters), signs).ToString())
            ),
        ];

    public static CountSet Take(
        this SimulatedDevice device,
        IEnumerable<string> preparations,
        long shots,
        long seed = 1
    ) => device.Take(preparations, _ => shots, seed);

    public static CountSet Take(
        this SimulatedDevice device,
        IEnumerable<string> preparations,
        Func<int, long> shots,
        long seed = 1
    ) =>
        Trials.Ask(
            device,
            [
                .. preparations.Select(
                    (preparation, row) =>
                        new Setting(device.SimulatedTarget, row + 1, Preparation.Parse(preparation), shots(row))
                ),
            ],
            seed,
            Work.Silent
        );

    public static FidelityEstimate Unplanned(
        this CountSet counts,
        Pvm target,
        double[]? error = null,
        double confidence = 0.95,
        Work? work = null
    ) =>
        UnplannedEstimator.Estimate(
            target,
            counts,
            confidence,
            PreparationError.From(error, target.Qubits),
            work ?? Work.Silent
        );

    /// <summary>A device with random effects, unrelated to the target.</summary>
    public static SimulatedDevice RandomDevice(Pvm target, int seed) =>
        Simulated.Device(target, RandomEffects.For(target, seed));
}

namespace QFidelity.Tests.Support;

/// <summary>The exact chances of a small simulated device, from those of its engines.</summary>
internal static class ExactChances
{
    /// <summary>
    /// By the number that the outcome and then the final bits spell, for a shot that is not lost on the way in, and
    /// whether or not the outcome is announced.
    /// </summary>
    public static double[] Chances(this SimulatedDevice device, SettingKey key)
    {
        Simulator simulator = device.Simulator;
        double[] kept = Joint(device, new Input(key.Preparation, key.Readout));
        double[] mixed = Joint(device, new Input(State: null, key.Readout));
        return
        [
            .. kept.Zip(mixed, (ifKept, ifMixed) =>
                (1 - simulator.Depolarizing) * ifKept + simulator.Depolarizing * ifMixed
            ),
        ];
    }

    private static double[] Joint(SimulatedDevice device, Input input)
    {
        Simulator simulator = device.Simulator;
        double[] joint = [.. Enumerable.Repeat(1.0, 1 << simulator.Width)];
        foreach (Engine engine in simulator.Engines)
        {
            Placement place = engine.Piece.Place;
            int[] bits =
            [
                .. place.Bits,
                .. place.Outputs.Select(output => device.SimulatedTarget.OutcomeBits + output),
            ];
            double[] chances = engine.Chances(simulator.InputOf(engine.Piece, input), Work.Silent);
            for (int number = 0; number < joint.Length; number++)
                joint[number] *= chances[BitString.FromNumber(number, simulator.Width).Select(bits).Number];
        }

        return joint;
    }
}

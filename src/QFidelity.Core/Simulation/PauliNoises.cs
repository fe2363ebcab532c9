namespace QFidelity.Simulation;

/// <summary>The Pauli noise of a circuit's steps. Steps with the same noise share one object.</summary>
internal sealed class PauliNoises
{
    private readonly Dictionary<PauliChannel, PauliNoise> _channels = [];
    private readonly Dictionary<(double Strength, int Qubits), PauliNoise> _depolarizing = [];

    /// <summary>The errors that a step leaves on its wires, or null if it leaves none.</summary>
    public PauliNoise? After(NoisyStep step)
    {
        if (step.Action is Instruction.Noise noise)
            return Of(noise.Channel);
        if (step.Depolarizing == 0)
            return null;

        var key = (Strength: step.Depolarizing, Qubits: step.Action.Touched.Count);
        if (!_depolarizing.TryGetValue(key, out PauliNoise? known))
            _depolarizing[key] = known = PauliNoise.Depolarizing(key.Strength, key.Qubits);
        return known;
    }

    private PauliNoise Of(PauliChannel channel)
    {
        if (!_channels.TryGetValue(channel, out PauliNoise? known))
            _channels[channel] = known = PauliNoise.Of(channel);
        return known;
    }
}

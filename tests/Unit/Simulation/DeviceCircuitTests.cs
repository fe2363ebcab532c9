using static QFidelity.Tests.Support.DynamicSamples;
using static QFidelity.Tests.Support.Simulated;

namespace QFidelity.Tests.Simulation;

/// <summary>A device that runs another circuit than its target's.</summary>
public class DeviceCircuitTests
{
    private const string Bell = "cx q[0],q[1]; h q[0]; c[0] = measure q[0]; c[1] = measure q[1];";
    private const string Check = "cx q[0],q[2]; cx q[1],q[2]; c[0] = measure q[2];";

    [Fact]
    public void A_rotation_before_a_Bell_measurement_costs_what_it_should_and_can_be_undone()
    {
        Assert.Equal(
            Math.Pow(Math.Cos(0.15), 2),
            Fidelity(Catalogue.Bell(), new(), Qasm(2, 2, "rz(0.3) q[0];" + Bell)),
            1e-12
        );
        Assert.Equal(
            1,
            Fidelity(Catalogue.Bell(), new() { Misalignment = 0.3 }, Qasm(2, 2, "ry(-0.3) q;" + Bell)),
            1e-12
        );
    }

    [Fact]
    public void Reading_both_qubits_is_a_perfect_parity_check_that_destroys_half_the_state()
    {
        DynamicCircuit reading = Qasm(4, 1, "cx q[0],q[3];" + Check);
        Assert.Equal(1, Fidelity(Stabilizers("ZZ"), new(), reading), 1e-12);
        Assert.Equal(0.5, Fidelity(Keeping(Qasm(3, 1, Check), [2]), new(), reading), 1e-12);
    }

    [Fact]
    public void A_circuit_gives_gates_to_a_target_that_has_none()
    {
        Pvm vectors = Catalogue.Random(2, 1, Work.Silent);
        Noise noise = AllNoise.OfDeviceAlone;
        AssertClose(
            DensityMatrix.Chances(Catalogue.Bell(), noise, "X+Y-"),
            Device(vectors, noise.Running(Qasm(2, 2, Bell))).Chances("X+Y-")
        );
    }

    [Fact]
    public void A_large_circuit_answers_the_states_of_its_target()
    {
        const int Qubits = 200;
        Pvm ghz = Catalogue.Ghz(Qubits);
        DynamicCircuit own = ghz.Wiring(Work.Silent)!.Circuit;
        var kicked = new DynamicCircuit(Qubits, [new Instruction.Apply(Gates.Z, [77]), .. own.Instructions]);
        string rest = string.Concat(Enumerable.Range(1, Qubits - 1).Select(bit => bit % 3 == 0 ? '1' : '0'));
        SimulatedDevice device = Device(ghz, new Noise().Running(kicked));
        Assert.Equal("1" + rest, Assert.Single(device.Counts("psi:0" + rest, 5)).Outcome.ToString());
        Assert.Equal(0, device.ExactFidelity);
        Assert.Equal(Math.Pow(0.999, Qubits), Fidelity(ghz, new() { ReadoutError = [0.001] }, own), 1e-12);
    }

    [Fact]
    public void Qubits_with_other_numbers_are_taken_in_order_with_a_warning()
    {
        List<string> warnings = [];
        Noise noise = new Noise().Running(Qasm(9, 2, Bell.Replace("q[0]", "q[4]").Replace("q[1]", "q[7]")));
        var device = new SimulatedDevice(Catalogue.Bell(), noise, Work.Silent with { Warn = warnings.Add });
        Assert.Equal(1, device.ExactFidelity!.Value, 1e-12);
        Assert.Contains("qubits 4, 7", Assert.Single(warnings));
    }

    [Theory]
    [InlineData(2, Bell, "gives 2 outcome bits")]
    [InlineData(1, "cx q[0],q[2]; c[0] = measure q[2];", "never uses qubit 1")]
    [InlineData(1, "reset q[1];" + Check, "resets qubit 1")]
    public void A_circuit_that_does_not_match_the_target_is_refused(int bits, string statements, string cause) =>
        Refusal.Of(
            ErrorId.QubitMismatch,
            () => Fidelity(Judged(Qasm(3, 1, Check), [2]), new(), Qasm(3, bits, statements)),
            cause
        );

    [Fact]
    public void A_large_circuit_with_a_gate_that_is_not_Clifford_is_refused_by_that_gate()
    {
        Pvm ghz = Catalogue.Ghz(30);
        var circuit = new DynamicCircuit(
            30,
            [
                new Instruction.Apply(Gates.Named("t"), [3]) { Line = 4 },
                .. ghz.Wiring(Work.Silent)!.Circuit.Instructions,
            ]
        );
        Refusal.Of(ErrorId.UnsupportedNoise, () => Fidelity(ghz, new(), circuit), "'t' on line 4", "30 qubits");
    }

    private static double Fidelity(Pvm target, Noise noise, DynamicCircuit circuit) =>
        Device(target, noise.Running(circuit)).ExactFidelity!.Value;
}

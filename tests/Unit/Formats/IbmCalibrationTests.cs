namespace QFidelity.Tests.Formats;

public class IbmCalibrationTests
{
    internal const string Sample = """
        {"qubits": [
          [{"name": "prob_meas0_prep1", "value": 0.05}, {"name": "prob_meas1_prep0", "value": 0.01}, {"name": "readout_error", "value": 0.03}],
          [{"name": "readout_error", "value": 0.02}], []],
         "gates": [
          {"gate": "x", "qubits": [0], "parameters": [{"name": "gate_error", "value": 0.004}]},
          {"gate": "sx", "qubits": [0], "parameters": [{"name": "gate_error", "value": 0.001}]},
          {"gate": "reset", "qubits": [1], "parameters": [{"name": "gate_length", "value": 900}]},
          {"gate": "rzz", "qubits": [0, 1], "parameters": [{"name": "gate_error", "value": 0.06}]},
          {"gate": "cz", "qubits": [1, 0], "parameters": [{"name": "gate_error", "value": 0.015}]},
          {"gate": "cz", "qubits": [0, 1], "parameters": [{"name": "gate_error", "value": 0.03}]},
          {"gate": "ecr", "qubits": [2, 1], "parameters": [{"name": "gate_error", "value": 1}]}]}
        """;

    [Fact]
    public void Gate_errors_become_depolarizing_strengths()
    {
        var calibration = Read(Sample);
        Assert.Equal((0.01, 0.05), calibration.Readout(0));
        Assert.Equal((0.02, 0.02), calibration.Readout(1));
        Assert.Equal(0.002, calibration.SingleQubitError(0), 15);
        Assert.Equal(0.04, calibration.PairError("cx", 0, 1), 15);
        Assert.Equal(0.02, calibration.PairError("cx", 1, 0), 15);
        Assert.Equal(0.08, calibration.PairError("rzz", 1, 0), 15);
    }

    [Fact]
    public void What_the_machine_lacks_is_named()
    {
        var calibration = Read(Sample);
        Refusal.Of(ErrorId.InvalidArgument, () => calibration.PairError("cx", 0, 2), "qubits 0 and 2", "coupled to 1");
        Refusal.Of(ErrorId.InvalidArgument, () => calibration.PairError("cx", 1, 2), "ecr on qubits 2 and 1 as dead");
        Refusal.Of(ErrorId.InvalidArgument, () => calibration.PairError("cx", 1, 3), "no qubit 3");
        Refusal.Of(ErrorId.InvalidArgument, () => calibration.Readout(-1), "no qubit -1");
        Refusal.Of(ErrorId.InvalidArgument, () => calibration.Readout(2), "readout error for qubit 2");
        Refusal.Of(ErrorId.InvalidArgument, () => calibration.SingleQubitError(1), "sx on qubit 1");
    }

    [Fact]
    public void Another_kind_of_file_is_refused()
    {
        Refusal.Of(ErrorId.InvalidFile, () => Read("[]"), "backend.properties()");
    }

    [Theory]
    [InlineData("5", "0 to 1")]
    [InlineData("-0.1", "0 to 1")]
    [InlineData("NaN", "NaN")]
    public void A_bad_value_matters_only_where_it_is_used(string value, string fragment)
    {
        var calibration = Read(
            Sample.Replace("0.05", value, StringComparison.Ordinal).Replace("0.06", value, StringComparison.Ordinal)
        );
        Assert.Equal((0.02, 0.02), calibration.Readout(1));
        Assert.Equal(0.04, calibration.PairError("cx", 0, 1), 15);
        Refusal.Of(ErrorId.InvalidFile, () => calibration.Readout(0), "qubits[0][0].value", fragment);
        Refusal.Of(ErrorId.InvalidFile, () => calibration.PairError("rzz", 0, 1), "gates[3]", fragment);
    }

    [Fact]
    public void What_is_not_operational_is_not_used()
    {
        static Calibration MarkedAfter(string value) =>
            Read(
                Sample.Replace(
                    $"{value}}}",
                    $$"""{{value}}}, {"name": "operational", "value": 0}""",
                    StringComparison.Ordinal
                )
            );
        Refusal.Of(
            ErrorId.InvalidArgument,
            () => MarkedAfter("0.02").PairError("cx", 0, 1),
            "qubit 1 as not operational"
        );
        Refusal.Of(
            ErrorId.InvalidArgument,
            () => MarkedAfter("0.001").SingleQubitError(0),
            "sx on qubit 0 as not operational"
        );
        Assert.Equal(0.002, MarkedAfter("0.02").SingleQubitError(0), 15);
    }

    [Fact]
    public void A_unit_is_heeded()
    {
        static Calibration With(string unit) =>
            Read(Sample.Replace("0.02}", $$"""2, "unit": "{{unit}}"}""", StringComparison.Ordinal));
        Assert.Equal((0.02, 0.02), With("%").Readout(1));
        Refusal.Of(ErrorId.InvalidFile, () => With("dB").Readout(1), "unit");
    }

    [SkippableFact]
    public void Real_machines_are_read()
    {
        static Calibration Machine(string name) =>
            IbmCalibration.Read(Repository.Shared($"data/calibration/props_{name}.json"));
        var (manila, sherbrooke, torino) = (Machine("manila"), Machine("sherbrooke"), Machine("torino"));
        Assert.Equal(0.0158, manila.Readout(0).ZeroToOne, 12);
        Assert.Equal(0.0548, manila.Readout(0).OneToZero, 12);
        Assert.Equal((1, 0), sherbrooke.Readout(84));
        Assert.Equal(0.007986948615168243 * 4 / 3, sherbrooke.PairError("cx", 40, 41), 15);
        Assert.Equal(0.003096991047570219 * 4 / 3, torino.PairError("cx", 67, 68), 15);
        Refusal.Of(ErrorId.InvalidArgument, () => torino.PairError("rzz", 67, 68), "dead");
    }

    private static Calibration Read(string json)
    {
        using var folder = new TempFolder();
        return IbmCalibration.Read(folder.Write("properties.json", json));
    }
}

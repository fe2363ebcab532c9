namespace QFidelity.Formats.Counts;

/// <summary>The kind of a file of counts.</summary>
public enum CountFormat
{
    /// <summary>CSV or TSV, long or wide.</summary>
    Table,

    /// <summary>Bare counts by outcome, or a bare list of shots.</summary>
    Dictionary,

    /// <summary>Qiskit's Result.to_dict().</summary>
    Qiskit,

    /// <summary>A Qiskit Sampler V2 result, from RuntimeEncoder or IBM's REST API.</summary>
    QiskitSampler,

    /// <summary>An Amazon Braket result: of a task, a program set or an executable.</summary>
    Braket,

    /// <summary>A Cirq result, written with cirq.to_json.</summary>
    Cirq,

    /// <summary>pytket's BackendResult.to_dict().</summary>
    Pytket,

    /// <summary>IonQ's probabilities, histograms or shots.</summary>
    IonQ,
}

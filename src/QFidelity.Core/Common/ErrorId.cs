namespace QFidelity;

/// <summary>The kind of a failure. Its name starts PowerShell's FullyQualifiedErrorId.</summary>
public enum ErrorId
{
    /// <summary>States not orthogonal, generators that do not commute, a circuit that is no measurement.</summary>
    InvalidTarget,

    /// <summary>A file that cannot be read as what it should be.</summary>
    InvalidFile,

    /// <summary>Target, device or counts differ in size.</summary>
    QubitMismatch,

    /// <summary>The file does not say which end qubit 0 is.</summary>
    AmbiguousBitOrder,

    /// <summary>The counts cannot determine the fidelity.</summary>
    IncompleteCounts,

    /// <summary>A plan needs more shots than allowed.</summary>
    ShotBudgetExceeded,

    /// <summary>Above a documented size limit.</summary>
    LimitExceeded,

    /// <summary>The interval lies below the threshold.</summary>
    FidelityTooLow,

    /// <summary>The interval contains the threshold.</summary>
    FidelityInconclusive,

    /// <summary>A value out of range, or options that do not go together.</summary>
    InvalidArgument,

    /// <summary>A count row, or a device's answer, that is no set of raw counts.</summary>
    InvalidCounts,

    /// <summary>Noise that the simulator cannot apply to this target.</summary>
    UnsupportedNoise,

    /// <summary>A checkpoint written for another target or other options.</summary>
    CheckpointMismatch,

    /// <summary>A file or folder that cannot be written, or that exists and would be overwritten.</summary>
    WriteFailed,
}

namespace QFidelity.Cmdlets;

/// <summary>The one place where a failure becomes an error record.</summary>
internal static class Errors
{
    public static ErrorRecord ToRecord(QFidelityException failure, object? subject = null) =>
        new(failure, failure.Id.ToString(), Category(failure.Id), subject);

    private static ErrorCategory Category(ErrorId id) =>
        id switch
        {
            ErrorId.InvalidArgument or ErrorId.InvalidTarget or ErrorId.QubitMismatch or ErrorId.UnsupportedNoise =>
                ErrorCategory.InvalidArgument,
            ErrorId.LimitExceeded or ErrorId.ShotBudgetExceeded => ErrorCategory.LimitsExceeded,
            ErrorId.FidelityTooLow or ErrorId.FidelityInconclusive => ErrorCategory.InvalidResult,
            ErrorId.WriteFailed => ErrorCategory.WriteError,
            _ => ErrorCategory.InvalidData,
        };
}

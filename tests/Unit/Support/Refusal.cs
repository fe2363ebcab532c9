namespace QFidelity.Tests.Support;

internal static class Refusal
{
    /// <summary>Asserts that the action fails with this id and a message that holds every fragment.</summary>
    public static QFidelityException Of(ErrorId id, Action action, params string[] fragments)
    {
        var error = Assert.Throws<QFidelityException>(action);
        Assert.True(error.Id == id, $"Expected {id}, got {error.Id}: {error.Message}");
        foreach (string fragment in fragments)
            Assert.True(
                error.Message.Contains(fragment, StringComparison.Ordinal),
                $"'{fragment}' is not in: {error.Message}"
            );
        return error;
    }
}

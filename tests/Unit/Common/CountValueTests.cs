namespace QFidelity.Tests.Common;

public class CountValueTests
{
    [Theory]
    [InlineData(7, 7)]
    [InlineData((byte)7, 7)]
    [InlineData(7.0f, 7)]
    [InlineData(0.29 * 100, 29)]
    [InlineData(" 12 ", 12)]
    [InlineData("12.0", 12)]
    [InlineData("12,00", 12)]
    [InlineData("1.2E+04", 12_000)]
    [InlineData("1,234,567", 1_234_567)]
    [InlineData("1.234,00", 1234)]
    [InlineData("1\u00A0234", 1234)]
    [InlineData("1'234", 1234)]
    [InlineData("3999999999999999999", 3_999_999_999_999_999_999)]
    public void Whole_numbers_are_counts(object value, long count) =>
        Assert.Equal(count, CountValue.From(value, "Row 1"));

    [Theory]
    [InlineData(-1, "negative")]
    [InlineData(101.5, "raw counts")]
    [InlineData(1.234, "not a whole number")]
    [InlineData("101,5", "raw counts")]
    [InlineData("1.000", "thousands separator")]
    [InlineData("1,23,4", "not a number")]
    [InlineData(double.NaN, "not a number")]
    [InlineData(double.PositiveInfinity, "limit")]
    [InlineData(long.MaxValue, "limit")]
    [InlineData(true, "not a number")]
    [InlineData(null, "not a number")]
    public void Anything_else_is_refused(object? value, string reason) =>
        Refusal.Of(ErrorId.InvalidCounts, () => CountValue.From(value, "Row 1"), "Row 1: ", reason);

    [Fact]
    public void A_sum_stops_at_the_limit()
    {
        Assert.Equal(Limits.Shots, CountValue.Add(Limits.Shots - 1, 1));
        Refusal.Of(ErrorId.LimitExceeded, () => CountValue.Add(Limits.Shots, 1));
    }
}

namespace Sidelobe.Formats.Tests.Wording;

public sealed class RecordTextTests
{
    [Theory]
    [InlineData(0.004, "under 0.01 s")]
    [InlineData(0.25, "0.25 s")]
    [InlineData(2.5, "2.5 s")]
    [InlineData(119, "119 s")]
    [InlineData(600, "10 min")]
    [InlineData(9000, "2.5 h")]
    [InlineData(864_000, "10.0 days")]
    [InlineData(31_557_600e3, "1,000 years")]
    public void A_duration_takes_the_unit_that_suits_it(double seconds, string text) =>
        Assert.Equal(text, RecordText.Duration(seconds));
}

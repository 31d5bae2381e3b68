namespace Drmv.Strategy.Tests;

public class ReturnWindowTests
{
    [Fact]
    public void Keeps_its_own_copy_in_the_order_given()
    {
        string[] tickers = ["B", "A"];
        double[] returns = [0.1, 0.2, 0.3, 0.4];
        var window = new ReturnWindow(Windows.Friday, tickers, returns);

        tickers[0] = "C";
        returns[2] = 0;

        Assert.Equal(["B", "A"], window.Tickers);
        Assert.Equal([0.3, 0.4], window.ReturnsOf(1).ToArray());
    }

    [Theory]
    [InlineData("", new double[0], "1 to 10000 tickers")]
    [InlineData("a,B,A", new double[] { 0, 0, 0, 0, 0, 0 }, "each named once")]
    [InlineData("A,B", new double[] { 0, 0, 0, 0, 0 }, "same number of returns")]
    [InlineData("A,B", new double[] { 0, 0 }, "from 2 to 2600")]
    [InlineData("A,B", new[] { 0, 0, -1.5, 0 }, "B has a return")]
    [InlineData("A,B", new[] { 0, double.NaN, 0, 0 }, "A has a return")]
    public void Refuses_what_is_not_a_window(string tickers, double[] returns, string cause)
    {
        var failure = Assert.Throws<ArgumentException>(
            () => new ReturnWindow(Windows.Friday, tickers.Split(',', StringSplitOptions.RemoveEmptyEntries), returns));

        Assert.Contains(cause, failure.Message);
    }
}

using Drmv.Worker.Output;

namespace Drmv.Worker.Tests.Output;

public sealed class CsvWriterTests
{
    [Theory]
    [InlineData("=A1", "'=A1")]
    [InlineData("+1", "'+1")]
    [InlineData("-1", "'-1")]
    [InlineData("@SUM(A1)", "'@SUM(A1)")]
    [InlineData(" =A1", "' =A1")]
    [InlineData("x;=A1", "x;'=A1")]
    [InlineData("x,=A1", "\"x,=A1\"")]
    [InlineData("EURUSD=X", "EURUSD=X")]
    public void Text_stays_text_in_a_spreadsheet_and_numbers_stay_numbers(string text, string expected)
    {
        using var output = new StringWriter();
        using (var csv = new CsvWriter(output, ["name", "change"]))
        {
            csv.Row(text, -1.500m);
        }

        Assert.Equal($"name,change\n{expected},-1.5\n", output.ToString().ReplaceLineEndings("\n"));
    }
}

namespace Drmv.Worker.Tests.Reports;

/// <summary>A file of random weekly prices, whose first ticker looks like markup.</summary>
internal static class OddPrices
{
    public const string Markup = "<b>x</b>";

    /// <summary>Writes prices.csv, which ends with the week of 2025-01-03.</summary>
    /// <param name="unpricedWeeks">The second ticker, S1, has no price in so many of the last weeks.</param>
    public static void Write(Workspace workspace, int stocks, int weeks, int unpricedWeeks = 0)
    {
        var random = new Random(1);
        var prices = Enumerable.Repeat(100.0, stocks).ToArray();
        var lines = new List<string> { $"Date,{Markup},{string.Join(',', Enumerable.Range(1, stocks - 1).Select(stock => $"S{stock}"))}" };
        for (var weeksLeft = weeks - 1; weeksLeft >= 0; weeksLeft--)
        {
            prices = Array.ConvertAll(prices, price => price * (0.962 + (0.08 * random.NextDouble())));
            var cells = prices.Select((price, stock) => stock == 1 && weeksLeft < unpricedWeeks ? "" : $"{price:F4}");
            lines.Add($"{new DateOnly(2025, 1, 3).AddDays(-7 * weeksLeft):O},{string.Join(',', cells)}");
        }

        workspace.Folder.Write("prices.csv", string.Join('\n', lines) + "\n");
    }
}

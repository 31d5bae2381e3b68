using System.CommandLine;
using System.Text.Json.Nodes;
using Drmv.MarketData;
using Drmv.Strategy;
using Drmv.Worker.Output;
using Drmv.Worker.Prices;

namespace Drmv.Worker.Commands;

internal sealed class PricesCommand : DrmvCommand
{
    private readonly Option<DateOnly?> from = CommonOptions.Date("--from", "The first week to read.");
    private readonly Option<DateOnly?> to = CommonOptions.Date("--to", "The last week to read.");
    private readonly Option<bool> csv = new("--csv") { Description = "Prints the weekly table of adjusted closes." };

    public PricesCommand()
        : base("prices", "Shows what was read, what looks wrong, and each asset's statistics.")
    {
        Add(from);
        Add(to);
        Add(csv);
    }

    public override async Task<ExitCode> RunAsync(Invocation invocation, CancellationToken cancellationToken)
    {
        var portfolio = invocation.Settings.OnePortfolio();
        var (range, wantsCsv) = (invocation.Range(from, to), invocation.WantsCsv(csv));
        var need = new PriceRange
        {
            From = range.From is { } first ? TradingCalendar.WeekOf(first) : null,
            To = range.To is { } last ? portfolio.Rules.Calendar.WeekAsOf(last) : null,
        };
        var prices = await invocation.LoadPricesAsync(portfolio, need, cancellationToken);
        if (wantsCsv)
        {
            invocation.Warn(prices.IsSynthetic ? [$"These are {DisplayText.Synthetic}."] : prices.Notes());
            WriteCsv(invocation.Process.Out, prices);
            return ExitCode.Done;
        }

        invocation.Warn(prices.Warnings);
        var assets = prices.Assets.Select(asset => AssetSummary.Of(prices, asset)).ToList();
        invocation.Print(
            () => new JsonObject { ["tickers"] = Json.Array(assets, ToJson), ["warnings"] = Json.Array(prices.WordedWarnings()) }.With(ResearchJson.Source(prices)),
            terminal => Show(terminal, prices, assets));
        return ExitCode.Done;
    }

    private static void WriteCsv(TextWriter target, WeeklyPrices prices)
    {
        using var file = new CsvWriter(target, prices.Assets.Select(asset => asset.Ticker).Prepend("Date"));
        for (var week = 0; week < prices.Weeks; week++)
        {
            file.Row([prices.FirstWeek.AddDays(7 * week), .. prices.Assets.Select(asset => (object)asset.AdjustedCloses[week])]);
        }
    }

    private static JsonObject ToJson(AssetSummary summary) => new()
    {
        ["ticker"] = summary.Asset.Ticker,
        ["column"] = summary.Asset.Column,
        ["firstWeek"] = Json.Day(summary.FirstWeek),
        ["lastWeek"] = Json.Day(summary.LastWeek),
        ["weeks"] = summary.Weeks,
        ["lastClose"] = summary.LastClose,
        ["mean"] = summary.Returns.Mean,
        ["variance"] = summary.Returns.Variance,
        ["skewness"] = summary.Returns.Skewness,
        ["kurtosis"] = summary.Returns.Kurtosis,
        ["kolmogorovSmirnov"] = summary.Returns.KolmogorovSmirnov,
        ["lillieforsPValue"] = summary.Returns.LillieforsPValue,
        ["findings"] = Json.Array(summary.Asset.WordedFindings().Select(finding => finding.Message)),
    };

    private static void Show(Terminal terminal, WeeklyPrices prices, List<AssetSummary> assets)
    {
        terminal.Line($"{assets.Count} tickers and {prices.Weeks} weeks, {prices.FirstWeek:O} to {prices.LastWeek:O}, from {DisplayText.Source(prices)}");
        terminal.Table(4, ["Ticker", "Column", "First week", "Last week", "Weeks", "Last close"], assets.Select(summary => new[]
        {
            summary.Asset.Ticker,
            summary.Asset.Column ?? "",
            Json.Day(summary.FirstWeek) ?? DisplayText.Undefined,
            Json.Day(summary.LastWeek) ?? DisplayText.Undefined,
            $"{summary.Weeks}",
            summary.LastClose is { } close ? $"{close:G7}" : DisplayText.Undefined,
        }));
        terminal.Line("Weekly returns. K-S is their distance from a normal curve, and p is Lilliefors'.");
        terminal.Table(1, ["Ticker", "Mean", "Variance", "Skewness", "Kurtosis", "K-S", "p"], assets.Select(summary => new[]
        {
            summary.Asset.Ticker,
            DisplayText.Fixed(summary.Returns.Mean, 6),
            DisplayText.Fixed(summary.Returns.Variance, 6),
            DisplayText.Fixed(summary.Returns.Skewness, 2),
            DisplayText.Fixed(summary.Returns.Kurtosis, 2),
            DisplayText.Fixed(summary.Returns.KolmogorovSmirnov, 3),
            DisplayText.Fixed(summary.Returns.LillieforsPValue, 3),
        }));
        var empty = assets.Where(summary => summary.Weeks == 0).Select(summary => $"{summary.Asset.Ticker} has no price in these weeks.");
        empty.Concat(prices.Findings().Select(finding => finding.Message)).DefaultIfEmpty("Nothing looks wrong.").ToList().ForEach(terminal.Line);
    }
}

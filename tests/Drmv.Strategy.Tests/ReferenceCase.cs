using System.Text.Json;

namespace Drmv.Strategy.Tests;

/// <summary>A problem with the answer that other solvers give. Null tickers stand for all that have the whole window.</summary>
internal sealed record ReferenceCase(string File, string AsOf, int Window, string[] Tickers, double Theta)
{
    public string Model { get; init; } = "drmv";

    public string Kind { get; init; } = "";

    public string Status { get; init; } = "";

    public double Gamma { get; init; }

    public double? ReturnFloor { get; init; }

    public double? BestFloor { get; init; }

    public double MinWeight { get; init; }

    public double MaxWeight { get; init; } = 1;

    public GroupLimit[] Groups { get; init; } = [];

    public double[]? Held { get; init; }

    public double? MaxTurnover { get; init; }

    public double TradePenaltyBps { get; init; }

    public int? MaxPositions { get; init; }

    public int SkipWeeks { get; init; }

    public double? PaperRadius { get; init; }

    public double? MeanRadius { get; init; }

    public double Objective { get; init; } = double.NaN;

    public int Periods { get; init; }

    public double FinalWealth { get; init; }

    /// <summary>A list of weights, or for a plan one such list a period.</summary>
    public JsonElement Weights { get; init; }

    public StrategyOptions Options => new StrategyOptions
    {
        SkipWeeks = SkipWeeks,
        Gamma = Gamma,
        Theta = Theta,
        ReturnFloor = ReturnFloor,
        Limits = new()
        {
            MinWeight = MinWeight,
            MaxWeight = MaxWeight,
            Groups = Groups.Index().ToDictionary(group => $"group{group.Index}", group => group.Item),
            MaxTurnover = MaxTurnover,
            TradePenaltyBps = TradePenaltyBps,
            MaxPositions = MaxPositions,
        },
    }.For(PortfolioModels.Find(Model)!);

    public static ReferenceCase[] Read(string file) => Parse(Repository.Shared($"reference/{file}"));

    public static ReferenceCase[] ReadOwn(string file) => Parse(Path.Combine(PriceTable.OwnFolder, file));

    public ReturnWindow Returns(int periodsBack = 0)
    {
        var table = PriceTable.Read(File);
        return table.Window(table.RowOf(AsOf) - (periodsBack * Window), Window, Tickers);
    }

    private static ReferenceCase[] Parse(string path) => JsonSerializer.Deserialize<ReferenceCase[]>(System.IO.File.ReadAllText(path), JsonSerializerOptions.Web)!;
}

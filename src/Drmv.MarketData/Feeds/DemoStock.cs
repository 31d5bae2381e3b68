namespace Drmv.MarketData.Feeds;

/// <summary>One made-up stock, simulated on every weekday so that no calendar's holidays can change its path.</summary>
/// <remarks>
/// A return is a drift, a share of the market's shock, its sector's shock and its own. Stored demo accounts rest on these
/// prices, so no constant here may change. The path is worked out once for the process and extended as days pass.
/// </remarks>
internal sealed class DemoStock
{
    public static readonly DateOnly FirstDay = new(2005, 1, 3);

    private const double SessionsAYear = 261;
    private const double MarketVolatility = 0.15;
    private const double SectorVolatility = 0.09;
    private const double OvernightShare = 0.3;
    private const double LargestMove = 0.25;

    private readonly Lock gate = new();
    private readonly List<Bar> weekdays = [];
    private readonly List<CorporateAction> actions = [];
    private readonly DemoShocks market = new(seed: 2);
    private readonly DemoShocks sector;
    private readonly DemoShocks own;
    private readonly Traits traits;
    private double close;

    /// <summary>What one share of the first day has become, with its splits and its dividends reinvested.</summary>
    private double shares = 1;

    private DemoStock(string ticker, Traits traits)
    {
        Ticker = ticker;
        this.traits = traits;
        sector = new DemoShocks(100 + (ulong)traits.Sector);
        own = new DemoShocks(1000 + (ulong)ticker[^1]);
        close = traits.FirstPrice;
    }

    public static IReadOnlyList<DemoStock> All { get; } =
    [
        new("DEMO-A", new(Sector: 0, FirstPrice: 42, Drift: 0.15, Beta: 1.3, Volatility: 0.26, Yield: 0)),
        new("DEMO-B", new(Sector: 0, FirstPrice: 118, Drift: 0.13, Beta: 1.2, Volatility: 0.21, Yield: 0)),
        new("DEMO-C", new(Sector: 0, FirstPrice: 67, Drift: 0.12, Beta: 1.1, Volatility: 0.17, Yield: 0.01)),
        new("DEMO-D", new(Sector: 1, FirstPrice: 54, Drift: 0.11, Beta: 1.3, Volatility: 0.18, Yield: 0.025)),
        new("DEMO-E", new(Sector: 1, FirstPrice: 31, Drift: 0.10, Beta: 1.1, Volatility: 0.15, Yield: 0.03)),
        new("DEMO-F", new(Sector: 1, FirstPrice: 86, Drift: 0.12, Beta: 1.0, Volatility: 0.22, Yield: 0)),
        new("DEMO-G", new(Sector: 2, FirstPrice: 73, Drift: 0.10, Beta: 0.9, Volatility: 0.20, Yield: 0.035)),
        new("DEMO-H", new(Sector: 2, FirstPrice: 25, Drift: 0.13, Beta: 1.2, Volatility: 0.28, Yield: 0)),
        new("DEMO-I", new(Sector: 2, FirstPrice: 149, Drift: 0.10, Beta: 1.0, Volatility: 0.14, Yield: 0.02)),
        new("DEMO-J", new(Sector: 3, FirstPrice: 48, Drift: 0.08, Beta: 0.6, Volatility: 0.11, Yield: 0.03)),
        new("DEMO-K", new(Sector: 3, FirstPrice: 95, Drift: 0.09, Beta: 0.7, Volatility: 0.13, Yield: 0.02)),
        new("DEMO-L", new(Sector: 3, FirstPrice: 36, Drift: 0.07, Beta: 0.5, Volatility: 0.10, Yield: 0.04)),
    ];

    public string Ticker { get; }

    /// <summary>The bars of the given weekdays, and every action up to the last of them.</summary>
    public (Bar[] Bars, CorporateAction[] Actions) On(List<DateOnly> days)
    {
        if (days.Count == 0)
        {
            return ([], []);
        }

        lock (gate)
        {
            while (weekdays.Count <= IndexOf(days[^1]))
            {
                AddDay();
            }

            var bars = new Bar[days.Count];
            for (var i = 0; i < bars.Length; i++)
            {
                bars[i] = weekdays[IndexOf(days[i])];
            }

            return (bars, [.. actions.TakeWhile(action => action.ExDate <= days[^1])]);
        }
    }

    private static int IndexOf(DateOnly weekday)
    {
        var (weeks, days) = Math.DivRem(weekday.DayNumber - FirstDay.DayNumber, 7);
        return (5 * weeks) + days;
    }

    private static double Cents(double price) => Math.Floor((price * 100) + 0.5) / 100;

    private void AddDay()
    {
        var day = FirstDay.AddDays((weekdays.Count / 5 * 7) + (weekdays.Count % 5));
        var (dividend, split) = ActionOn(day);
        var shock = (traits.Beta * MarketVolatility * market.Next()) + (SectorVolatility * sector.Next()) + (traits.Volatility * own.Next());
        var move = Math.Clamp((traits.Drift / SessionsAYear) + (shock / Math.Sqrt(SessionsAYear)), -LargestMove, LargestMove);
        var gap = (OvernightShare * move) + (0.003 * own.NextBell());

        var before = close / split;
        var open = Cents((before * (1 + gap)) - dividend);
        close = Cents((before * (1 + move)) - dividend);
        shares *= split * (1 + (dividend / close));
        weekdays.Add(new Bar(day, close * shares, close, open));
        if (dividend > 0 || split != 1)
        {
            actions.Add(new CorporateAction(day, dividend, split));
        }
    }

    /// <summary>Actions fall on second Wednesdays, which are never NYSE holidays. Splits keep prices far above a cent.</summary>
    private (double Dividend, double Split) ActionOn(DateOnly day)
    {
        if (day.DayOfWeek != DayOfWeek.Wednesday || day.Day is < 8 or > 14)
        {
            return (0, 1);
        }

        return (day.Month % 3, close) switch
        {
            (2, _) => (Cents(close * traits.Yield / 4), 1),
            (0, > 240) => (0, 2 + (traits.Sector % 3)),
            (0, < 8) => (0, 0.25),
            _ => (0, 1),
        };
    }

    /// <summary>Rates are yearly. The volatility is the stock's own, beyond the market's and the sector's.</summary>
    private sealed record Traits(int Sector, double FirstPrice, double Drift, double Beta, double Volatility, double Yield);
}

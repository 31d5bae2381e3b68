using System.Globalization;
using Drmv.Engine;
using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.MarketData;
using Drmv.Strategy;

namespace Drmv.Tests;

/// <summary>Made-up stocks, and what a download of them would hold on any day.</summary>
internal sealed partial class TestMarket : Dictionary<string, TradedStock>
{
    public static readonly TradingCalendar Calendar = TradingCalendar.Nyse();

    /// <summary>Equal weight over a two-week window, without costs.</summary>
    public static readonly RebalanceOptions PlainRules = new()
    {
        Calendar = Calendar,
        Strategy = new() { Model = Model.Equal },
        Window = 2,
        RebalanceWeeks = 1,
        OpeningCash = 10_000,
        Terms = new(0, 0, 0, WholeShares: false),
        Fill = FillTime.Close,
    };

    /// <summary>Whether downloads have as-traded closes with dividends and splits, or only adjusted prices.</summary>
    public bool IsAsTraded { get; set; } = true;

    /// <summary>Week 0 is 2024-04-05. The next six weeks have no holiday.</summary>
    public static DateOnly Friday(int week) => new DateOnly(2024, 4, 5).AddDays(7 * week);

    public static DateOnly Monday(int week) => Friday(week).AddDays(-4);

    public static List<DateOnly> Sessions(int weeks) =>
        [.. Enumerable.Range(0, (7 * weeks) - 2).Select(Monday(0).AddDays).Where(Calendar.IsSession)];

    /// <summary>A stock that trades all week at that week's price. NaN is a week without trades.</summary>
    public static TradedStock Weekly(params double[] closes) => new(
    [
        .. Sessions(closes.Length)
            .Select(day => (Day: day, Price: closes[(day.DayNumber - Monday(0).DayNumber) / 7]))
            .Where(day => !double.IsNaN(day.Price))
            .Select(day => new TradedDay(day.Day, day.Price, day.Price)),
    ]);

    /// <summary>Random walks named A, B, C and so on.</summary>
    public static TestMarket Walks(int stocks, int weeks, int seed = 1)
    {
        var market = new TestMarket();
        for (var stock = 0; stock < stocks; stock++)
        {
            market[$"{(char)('A' + stock)}"] = TradedStock.Walk((100 * seed) + stock, Sessions(weeks));
        }

        return market;
    }

    /// <summary>Random walks of which the last three have splits, dividends, halts of a day to ten weeks, and impossible opens.</summary>
    public static TestMarket Messy(int weeks, int seed)
    {
        var (market, random, sessions) = (Walks(4, weeks, seed), new Random(seed), Sessions(weeks));
        DateOnly AnyDay() => sessions[random.Next(5, sessions.Count - 5)];

        foreach (var ticker in (string[])["X", "Y", "Z"])
        {
            var (split, dividend, halt, gap) = (AnyDay(), AnyDay(), AnyDay(), AnyDay());
            var resumption = halt.AddDays(random.GetItems([1, 3, 10, 35, 70], 1)[0]);
            bool Trades(DateOnly day) => day == split || day == dividend || (day != gap && (day < halt || day >= resumption));

            var stock = TradedStock.Walk(
                random.Next(), sessions.Where(Trades), new() { [dividend] = 0.25 }, new() { [split] = random.GetItems([0.25, 1.5, 4], 1)[0] });
            market[ticker] = stock with { Days = [.. stock.Days.Select(day => random.Next(25) == 0 ? day with { Open = day.Open / 100 } : day)] };
        }

        return market;
    }

    /// <param name="scale">Multiplies every price, as a vendor's rescaling does.</param>
    public PointInTimePrices Download(DateOnly? today = null, double scale = 1)
    {
        var series = this.Select(stock => Series(stock.Key, stock.Value.AsOf(today ?? DateOnly.MaxValue), scale));
        var options = new WeekOptions { Calendar = Calendar, Now = new(2030, 1, 1, 0, 0, 0, TimeSpan.Zero), KeepFollowingWeek = true };
        return new PointInTimePrices(WeeklyPrices.Build(new() { Source = "the test market", Series = [.. series] }, options)).Through(today ?? DateOnly.MaxValue);
    }

    /// <summary>Steps a new account through the weeks from <paramref name="first"/> to <paramref name="last"/>, on one download.</summary>
    public List<StepResult> Replay(RebalanceOptions rules, int first, int last)
    {
        var prices = Download();
        var steps = new List<StepResult>();
        for (var week = first; week <= last; week++)
        {
            steps.Add(WeeklyStep.Run(steps.LastOrDefault()?.Account ?? Account.Unopened, rules, prices, new(Friday(week))));
        }

        return steps;
    }

    /// <summary>A wide table of daily adjusted closes.</summary>
    public string ToCsv()
    {
        var closes = Values.Select(stock => stock.AsOf(DateOnly.MaxValue).ToDictionary(day => day.Date, day => day.Adjust(day.Close))).ToList();
        var rows = closes.SelectMany(stock => stock.Keys).Distinct().Order().Select(day => string.Join(
            ',', closes.Select(stock => stock.TryGetValue(day, out var close) ? close.ToString(CultureInfo.InvariantCulture) : "").Prepend($"{day:O}")));
        return string.Join('\n', rows.Prepend($"Date,{string.Join(',', Keys)}")) + "\n";
    }

    /// <summary>After that day's close, once the vendors have its bar.</summary>
    public static DateTimeOffset EveningOf(DateOnly session) => Calendar.CloseOf(session).AddHours(4);

    private PriceSeries Series(string ticker, List<AdjustedDay> days, double scale) => new()
    {
        Ticker = ticker,
        IsAsTraded = IsAsTraded,
        Bars = days.ConvertAll(day => IsAsTraded
            ? new Bar(day.Date, day.Adjust(day.Close) * scale, day.Close * scale, day.Open * scale)
            : new Bar(day.Date, day.Adjust(day.Close) * scale, day.Adjust(day.Close) * scale, day.Adjust(day.Open) * scale)),
        Actions = [.. days.Where(day => IsAsTraded && (day.Dividend > 0 || day.Split != 1)).Select(day => new CorporateAction(day.Date, day.Dividend, day.Split))],
    };
}

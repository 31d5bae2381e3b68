using Drmv.MarketData;

namespace Drmv.Engine.Accounting;

/// <summary>An asset's close in one week. It rests on nothing later than that week.</summary>
/// <param name="Mark">Without a date where the week has no close, and without a price where that is not fit to be money.</param>
/// <param name="IsOfLastSession">Whether the asset traded in the week's last session.</param>
/// <param name="IsRepeated">Whether the close has stood still for <see cref="RebalanceOptions.UnmovedWeeks"/>.</param>
internal readonly record struct WeekClose(Mark Mark, bool IsOfLastSession, bool IsRepeated)
{
    public bool Exists => Mark.Date != default;
}

/// <summary>Every asset's weekly closes as money. They lie week by week, the order in which accounts read them, and are made once for all accounts.</summary>
internal sealed class ClosingPrices(AssetWeeks[] assets, DateOnly firstWeek, int weeks)
{
    private const int WeeksInBlock = 16;

    /// <summary>One large array, which the collector never copies. Only the blocks that are asked for are written.</summary>
    private readonly WeekClose[] table = GC.AllocateUninitializedArray<WeekClose>(weeks * assets.Length);
    private readonly bool[] isFilled = new bool[(weeks + WeeksInBlock - 1) / WeeksInBlock];
    private readonly Lock filling = new();
    private readonly WeekClose[] none = new WeekClose[assets.Length];

    /// <summary>A week's closes, one for each asset.</summary>
    public ReadOnlySpan<WeekClose> this[int week]
    {
        get
        {
            if (week < 0 || week >= weeks)
            {
                return none;
            }

            if (!Volatile.Read(ref isFilled[week / WeeksInBlock]))
            {
                FillOnce(week / WeeksInBlock);
            }

            return table.AsSpan(week * assets.Length, assets.Length);
        }
    }

    public static bool IsMoney(double price) => price is >= 1e-8 and <= 1e12;

    public static EarlierCloses EarlierOf(AssetWeeks asset, Bar bar)
    {
        var week = TradingCalendar.WeekOf(bar.Date);
        return Earlier(bar.Close, asset.CloseOf(week.AddDays(-7))?.Close ?? 0, asset.CloseOf(week.AddDays(-28))?.Close ?? 0);
    }

    private static EarlierCloses Earlier(double close, double weekBefore, double fourWeeksBefore) =>
        new((float)(weekBefore / close), (float)(fourWeeksBefore / close));

    private static bool IsRepeated(ReadOnlySpan<double> closes, int week)
    {
        if (week < RebalanceOptions.UnmovedWeeks || closes[week] != closes[week - RebalanceOptions.UnmovedWeeks])
        {
            return false;
        }

        foreach (var close in closes[(week - RebalanceOptions.UnmovedWeeks)..week])
        {
            if (close != closes[week] && !double.IsNaN(close))
            {
                return false;
            }
        }

        return true;
    }

    private void FillOnce(int block)
    {
        lock (filling)
        {
            if (!isFilled[block])
            {
                FillFrom(block * WeeksInBlock);
                Volatile.Write(ref isFilled[block], true);
            }
        }
    }

    private void FillFrom(int first)
    {
        const int LookBack = 4;
        var rows = Math.Min(WeeksInBlock, weeks - first);
        var block = table.AsSpan(first * assets.Length, rows * assets.Length);
        block.Clear();
        var closes = new double[LookBack + rows];
        for (var asset = 0; asset < assets.Length; asset++)
        {
            var series = assets[asset];
            for (var row = -LookBack; row < rows; row++)
            {
                var week = firstWeek.AddDays(7 * (first + row));
                var found = series.CloseOf(week);
                closes[LookBack + row] = found?.Close ?? 0;
                if (row >= 0 && found is { } bar)
                {
                    var mark = new Mark(IsMoney(bar.Close) ? (decimal)bar.Close : 0, bar.Date) { Earlier = Earlier(bar.Close, closes[LookBack + row - 1], closes[row]) };
                    block[(row * assets.Length) + asset] = new(mark, bar.Date == week || series.TradedInLastSession(week), IsRepeated(series.AdjustedCloses, first + row));
                }
            }
        }
    }
}

using Drmv.Engine;
using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.MarketData;
using Drmv.Worker.Brokers;
using Drmv.Worker.Brokers.Books;
using Drmv.Worker.Prices;
using Drmv.Worker.Settings;
using Drmv.Worker.Storage;

namespace Drmv.Worker.Trading;

/// <summary>The weekly step of a portfolio at a broker: reconcile, value at the closes, decide, and leave the target for a trading pass.</summary>
internal sealed class BrokerWeeks
{
    /// <summary>Just under the move of the smallest usual split, five for four.</summary>
    private const double SmallestSplit = 1.2;

    private readonly PortfolioSettings portfolio;
    private readonly WeeklyPrices table;
    private readonly PointInTimePrices prices;
    private readonly PortfolioSymbols symbols;
    private readonly BrokerLedger books;
    private readonly Reconciler reconciler;

    private BrokerWeeks(PortfolioSettings portfolio, StoredAccount stored, WeeklyPrices table, PortfolioSymbols symbols, BrokerReading reading)
    {
        (this.portfolio, this.table, prices, this.symbols, books) = (portfolio, table, new(table), symbols, new(stored));
        reconciler = new(books, reading, symbols, portfolio.Rules.Calendar);
    }

    /// <summary>Runs any missed weeks and then the due one.</summary>
    /// <returns>A step for each week, then one for what happened after the last, and the state that they leave.</returns>
    public static async Task<(List<StepResult> Steps, BrokerState? State)> RunAsync(
        IJournal journal, PortfolioSettings portfolio, StoredAccount stored, WeeklyPrices table, DateOnly due, CancellationToken cancellationToken)
    {
        using var broker = BrokerFactory.Open(portfolio.Broker!);
        var symbols = new PortfolioSymbols(broker, portfolio.Rules, stored, table, due);
        var weeks = new BrokerWeeks(portfolio, stored, table, symbols, await BrokerReader.ReadAsync(broker, journal, portfolio, stored, symbols, cancellationToken));
        return (weeks.Run(due), weeks.books.State);
    }

    private List<StepResult> Run(DateOnly due)
    {
        var steps = new List<StepResult>();
        if (portfolio.Rules.Contribution > 0)
        {
            books.Warn("Account:Contribution is only for simulated accounts. Pay money in at the broker.");
        }

        for (var missed = books.Account.LastValuation?.Week.AddDays(7) ?? due; missed < due; missed = missed.AddDays(7))
        {
            reconciler.BookThrough(missed);
            steps.Add(Step(new(missed, IsMissed: true)));
        }

        reconciler.BookThrough(due);
        var isFinished = reconciler.EndsBy(due);
        if (isFinished)
        {
            reconciler.Finish();
        }

        steps.Add(Step(new(due)));
        if (!isFinished)
        {
            reconciler.Finish();
        }

        return books.HasEvents ? [.. steps, books.TakeStep()] : steps;
    }

    private StepResult Step(WeekClosed closed)
    {
        if (books.Account.LastValuation?.Week != closed.Week)
        {
            MarkAtClose(closed.Week);
        }

        if (books.State.Target is { } last && !last.IsReached() && last.Week == closed.Week.AddDays(-7))
        {
            books.Warn($"The decision of {last.Week:O} lapsed before it was carried out in full.");
        }

        var decided = WeeklyStep.Decide(books.Account, portfolio.Rules with { Fill = FillTime.Close }, prices, closed with { IsBooked = true });
        foreach (var happened in decided.Events)
        {
            books.Record(happened);
        }

        Safeguards.CheckDrawdown(books, portfolio.Broker!);
        if (decided.Week!.Decision is { } decision)
        {
            SetTarget(decision);
        }

        var step = books.TakeStep();
        string[] warnings = [.. step.Warnings, .. decided.Warnings];
        return step with { Week = decided.Week with { Warnings = warnings }, Inputs = decided.Inputs, Warnings = warnings };
    }

    private void SetTarget(Decision decision)
    {
        var lines = new List<TargetLine>();
        foreach (var (ticker, weight) in decision.Targets())
        {
            if ((books.Account.Positions.TryGetValue(ticker, out var held) ? held.Mark : prices.PlainCloseOf(ticker, decision.Week)) is { } close)
            {
                lines.Add(new(ticker, close.Price, weight, IsDropped: false));
            }
        }

        var dropped = decision.Orders.ExceptBy(lines.Select(line => line.Ticker), order => order.Ticker, StringComparer.OrdinalIgnoreCase).ToList();
        lines.AddRange(dropped.Select(order => new TargetLine(order.Ticker, order.Mark.Price, Weight: 0, IsDropped: true)));
        books.Record(new TargetSet(new(decision.Week, lines, IsFirstPurchase: books.Account.Positions.Count == 0)));
        foreach (var (index, finding) in table.Findings().Where(finding => TradingCalendar.WeekOf(finding.Date) == decision.Week).Index())
        {
            books.Raise(new($"finding/{index}", finding.Message, IsAboutAccount: false));
        }

        Safeguards.CheckOrders(books, portfolio.Broker!, decision.Orders, books.Account.Equity());
        if (!books.State.Doubts.IsEmpty)
        {
            books.Warn($"The decision waits for `drmv approve`. {string.Join(' ', books.State.Doubts.Select(doubt => doubt.Text))}");
        }
    }

    private void MarkAtClose(DateOnly week)
    {
        var marks = new List<TickerMark>();
        foreach (var (ticker, held) in books.Account.Positions.OrderBy(held => held.Key, StringComparer.Ordinal))
        {
            if (prices.PlainCloseOf(ticker, week) is { } close)
            {
                marks.Add(new(ticker, OnOwnShares(ticker, held.Mark, close)));
                CheckSplits(ticker, held.Mark, close, marks[^1].Mark.Price / close.Price);
            }
            else
            {
                books.Warn($"{ticker} has had no price since {held.Mark.Date:O}, so it is frozen at its last value, {held.Value():N2}.");
            }
        }

        if (marks.Count > 0)
        {
            books.Record(new PositionsMarked(marks));
        }
    }

    /// <summary>When a week is valued late, adjusted prices may hold a later split that the books have not reached.</summary>
    private Mark OnOwnShares(string ticker, Mark last, Mark close)
    {
        var unsplit = close.Price * reconciler.SplitAhead(ticker, symbols.SymbolOf(ticker));
        double Distance(decimal price) => Math.Abs(Math.Log((double)price / (double)last.Price));

        return !prices.IsAsTraded(prices.IndexOf(ticker)) && Distance(unsplit) < Distance(close.Price) ? close with { Price = Math.Round(unsplit, 8) } : close;
    }

    /// <summary>Asks a person where the prices show a split since the last mark, and the broker's shares do not.</summary>
    private void CheckSplits(string ticker, Mark last, Mark close, decimal scale)
    {
        var asset = prices.IndexOf(ticker);
        var week = TradingCalendar.WeekOf(last.Date);
        if (last.Date >= close.Date || prices.CloseOf(asset, last.Date < week.AddDays(-2) ? week.AddDays(-7) : week) is not { } then)
        {
            return;
        }

        var splits = prices.ActionsBetween(asset, then.Date, close.Date).Aggregate(1.0, (ratio, action) => ratio * action.SplitRatio);
        var mismatch = (double)(last.Price / scale) * splits / then.Close;
        if ((splits != 1 || !prices.IsAsTraded(asset)) && mismatch is > SmallestSplit or < 1 / SmallestSplit)
        {
            var text = $"The prices of {ticker} show a split by {close.Date:O}, and the broker's shares do not. The week's return has the difference.";
            books.Raise(new($"split/{ticker}/{close.Date:O}", text, IsAboutAccount: true));
        }
    }
}

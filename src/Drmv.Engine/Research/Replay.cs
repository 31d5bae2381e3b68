using System.Collections.Concurrent;
using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.MarketData;

namespace Drmv.Engine.Research;

/// <summary>Runs the weekly step over a period, for several accounts that share each week's window and θ.</summary>
/// <remarks>A batch holds options with the same <see cref="Universe.KeyOf"/>. A step is reported with its account's place in the batch.</remarks>
internal sealed class Replay(WeeklyPrices table, BacktestPeriod period, CancellationToken cancellationToken)
{
    /// <summary>With <see cref="StretchesAhead"/>, this bounds the windows that are in memory at once.</summary>
    private const int ReturnsInAStretch = 100_000;
    private const int StretchesAhead = 4;

    private readonly ConcurrentDictionary<object, RadiusCache> radiiByUniverse = [];

    public PointInTimePrices Prices { get; } = new(table);

    public BacktestPeriod Period => period;

    public static RebalanceOptions WithoutCosts(RebalanceOptions options) => options with { Terms = options.Terms with { CostBps = 0, Commission = 0 } };

    public List<double> ReturnsWithoutCosts(RebalanceOptions options)
    {
        var returns = new List<double>(period.Weeks + 1);
        Run([WithoutCosts(options)], (_, step) => returns.Add(step.Week!.Valuation.Return ?? 0));
        return returns[1..];
    }

    /// <summary>Steps the accounts side by side on this thread.</summary>
    public void Run(RebalanceOptions[] batch, Action<int, StepResult> onStep) => Step(batch, WeeksOf(batch[0]), onStep, cancellationToken);

    /// <summary>Gives each account a thread, while the other cores make the windows and θ of the weeks ahead.</summary>
    public void RunInParallel(RebalanceOptions[] batch, Action<int, StepResult> onStep)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        var queues = Array.ConvertAll(batch, _ => new BlockingCollection<WeekEstimates[]>(StretchesAhead));

        // Dedicated threads start at once, where the pool would add them slowly. One that fails stops the rest.
        Task Start(Action work) => Task.Factory.StartNew(
            () =>
            {
                try
                {
                    work();
                }
                catch
                {
                    stop.Cancel();
                    throw;
                }
            },
            stop.Token,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);

        var accounts = queues.Select((queue, place) => Start(() => Step(
            [batch[place]], queue.GetConsumingEnumerable(stop.Token).SelectMany(stretch => stretch), (_, step) => onStep(place, step), stop.Token)));
        try
        {
            Task.WhenAll([Start(() => Supply(batch, queues, stop.Token)), .. accounts]).GetAwaiter().GetResult();
        }
        finally
        {
            Array.ForEach(queues, queue => queue.Dispose());
        }
    }

    private void Supply(RebalanceOptions[] batch, BlockingCollection<WeekEstimates[]>[] queues, CancellationToken stop)
    {
        var options = Array.Find(batch, each => each.BootstrapsTheta) ?? batch[0];
        var length = Math.Max(Environment.ProcessorCount, ReturnsInAStretch / (Prices.Count * options.Window));
        foreach (var stretch in WeeksOf(options).Chunk(length))
        {
            var due = Array.FindAll(stretch, week => (week.Week.DayNumber - period.FirstPurchase.DayNumber) / 7 % options.RebalanceWeeks == 0);
            Cores.For(due.Length, index => due[index].Prepare(Prices, options), stop);
            Array.ForEach(queues, queue => queue.Add(stretch, stop));
        }

        Array.ForEach(queues, queue => queue.CompleteAdding());
    }

    private void Step(RebalanceOptions[] batch, IEnumerable<WeekEstimates> weeks, Action<int, StepResult> onStep, CancellationToken stop)
    {
        var accounts = Array.ConvertAll(batch, _ => Account.Unopened);
        foreach (var week in weeks)
        {
            for (var place = 0; place < batch.Length; place++)
            {
                stop.ThrowIfCancellationRequested();
                var step = WeeklyStep.Run(accounts[place], batch[place], Prices, new(week.Week), week);
                accounts[place] = step.Account;
                onStep(place, step);
            }
        }
    }

    private IEnumerable<WeekEstimates> WeeksOf(RebalanceOptions options)
    {
        var radii = radiiByUniverse.GetOrAdd(Universe.KeyOf(options), _ => new());
        return Enumerable.Range(0, period.Weeks + 1).Select(week => new WeekEstimates(period.FirstPurchase.AddDays(7 * week), radii));
    }
}

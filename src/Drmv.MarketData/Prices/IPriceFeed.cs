namespace Drmv.MarketData;

/// <summary>A source of prices. One instance may be called from several threads at once.</summary>
public interface IPriceFeed
{
    /// <summary>Gets each ticker's bars. All the bars of one ticker come from one download.</summary>
    /// <remarks>A feed may return more history than was asked for, but no bar of a session that is still open.</remarks>
    /// <exception cref="MarketDataException">A download failed. A failure is never reported as a missing price.</exception>
    Task<PriceSet> GetPricesAsync(PriceRequest request, CancellationToken cancellationToken = default);
}

/// <summary>Which prices a run needs.</summary>
public sealed record PriceRequest
{
    /// <summary>The tickers, as the user spells them. Empty asks for all that a file or the demo has.</summary>
    public IReadOnlyList<string> Tickers { get; init; } = [];

    /// <summary>The first day needed. Null asks for all the history there is.</summary>
    public DateOnly? From { get; init; }

    /// <summary>The last session needed. An earlier download that does not reach it cannot answer the request.</summary>
    public required DateOnly LastSession { get; init; }

    /// <summary>Told the fraction done, from 0 to 1, during long work.</summary>
    public IProgress<double>? Progress { get; init; }
}

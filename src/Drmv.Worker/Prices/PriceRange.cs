namespace Drmv.Worker.Prices;

/// <summary>Which weeks a run uses.</summary>
internal sealed record PriceRange
{
    /// <summary>The first week. With <see cref="LastWeeks"/> too, whichever reaches further back counts.</summary>
    public DateOnly? From { get; init; }

    /// <summary>The last week at most. Null means the latest closed one.</summary>
    public DateOnly? To { get; init; }

    /// <summary>So many weeks, up to the last that the prices hold.</summary>
    public int? LastWeeks { get; init; }

    /// <summary>A closed session in the week after <see cref="To"/>, for fills at its open.</summary>
    public DateOnly? ThroughSession { get; init; }

    /// <summary>Tickers to fetch beside the portfolio's, because the account holds them.</summary>
    public IEnumerable<string> AlsoTickers { get; init; } = [];

    /// <summary>Tickers to fetch for comparison, such as a benchmark. One is an asset only if the portfolio names it or holds it.</summary>
    public IReadOnlyList<string> ReferenceTickers { get; init; } = [];

    /// <summary>Whether the week <see cref="To"/> is due, so that a missing last session is waited for only for a time.</summary>
    public bool IsLive { get; init; }

    /// <summary>Tickers that once had prices, for which "no such symbol" means a delisting.</summary>
    public IReadOnlySet<string> SeenTickers { get; init; } = new HashSet<string>();

    public IProgress<double>? Progress { get; init; }
}

using System.Security.Cryptography;
using System.Text;

namespace Drmv.Worker.Brokers.Books;

/// <summary>One of our own orders.</summary>
/// <param name="Week">The decision that it carries out.</param>
/// <param name="StoredAt">By the broker's clock.</param>
/// <param name="Close">The price that the decision was made on.</param>
/// <param name="Shortfall">Why it is smaller than the target asks. The rest may follow on a later day.</param>
internal sealed record TrackedOrder(OrderRequest Request, DateOnly Week, string Ticker, int Attempt, DateTimeOffset StoredAt, decimal Close, string? Shortfall)
{
    /// <summary>Null until it has a final status.</summary>
    public OrderEnding? Ending { get; init; }

    /// <summary>The same after any restart, and at most 48 characters long.</summary>
    public static string ClientIdOf(string account, DateOnly week, string ticker, OrderSide side, int attempt)
    {
        var digest = SHA256.HashData(Encoding.UTF8.GetBytes($"{account}\n{ticker.ToUpperInvariant()}"));
        return $"drmv-{week:yyyyMMdd}-{Convert.ToHexStringLower(digest, 0, 10)}-{side.Name()}-{attempt}";
    }

    /// <summary>Whether a price is so far from an earlier one that a split is the likely cause.</summary>
    public static bool IsLikeSplit(decimal price, decimal earlier) => price / earlier is < 0.7m or > 1.9m;

    public bool IsFilled() => Ending?.Status == OrderEnding.FilledStatus;

    public bool IsUnsent() => Ending?.Status == OrderEnding.UnsentStatus;

    /// <summary>The shares that it added: below zero for a sale.</summary>
    public decimal SignedFill() => (Ending?.Filled ?? 0) * (Request.Side == OrderSide.Buy ? 1 : -1);

    /// <summary>What the fill lost against the decision's close, as a fraction of it. Below zero is a gain. Null across a likely split.</summary>
    public double? Slippage() =>
        Ending is { Filled: > 0, Price: { } price } && !IsLikeSplit(price, Close) ? Math.Sign(SignedFill()) * (double)((price / Close) - 1) : null;
}

/// <param name="Status">The broker's final status, or one of ours for an order that it never had.</param>
/// <param name="At">When the status was seen.</param>
internal sealed record OrderEnding(string Status, DateTimeOffset At, string? Reason, string? OrderId = null, decimal Filled = 0, decimal? Price = null)
{
    public const string FilledStatus = "filled";
    public const string RefusedStatus = "refused";
    public const string UnsentStatus = "unsent";
}

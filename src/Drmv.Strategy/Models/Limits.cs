namespace Drmv.Strategy;

/// <summary>Practical limits on the weights. The defaults ask only for a long, fully invested portfolio.</summary>
/// <remarks>Tickers match without regard to case. One that a window lacks is ignored in that window.</remarks>
public sealed record Limits
{
    /// <summary>The least weight of every asset.</summary>
    public double MinWeight { get; init; }

    /// <summary>The greatest weight of every asset.</summary>
    public double MaxWeight { get; init; } = 1;

    /// <summary>Bounds by ticker. An end that is set replaces <see cref="MinWeight"/> or <see cref="MaxWeight"/> for that asset.</summary>
    public IReadOnlyDictionary<string, WeightBounds> Bounds { get; init; } = new Dictionary<string, WeightBounds>();

    /// <summary>Limits on the total weight of named groups, which may overlap.</summary>
    public IReadOnlyDictionary<string, GroupLimit> Groups { get; init; } = new Dictionary<string, GroupLimit>();

    /// <summary>The most one-way turnover, ½‖x − held‖₁, in one decision.</summary>
    public double? MaxTurnover { get; init; }

    /// <summary>c in basis points, where c‖x − held‖₁ is added to the objective.</summary>
    public double TradePenaltyBps { get; init; }

    /// <summary>The most assets with a weight above zero.</summary>
    public int? MaxPositions { get; init; }
}

/// <summary>The least and the greatest weight of one asset. Null keeps the limit that all assets have.</summary>
public sealed record WeightBounds
{
    /// <summary>The least weight.</summary>
    public double? Min { get; init; }

    /// <summary>The greatest weight.</summary>
    public double? Max { get; init; }
}

/// <summary>The least and the greatest total weight of some assets.</summary>
public sealed record GroupLimit
{
    /// <summary>The members.</summary>
    public IReadOnlyList<string> Tickers { get; init; } = [];

    /// <summary>The least total.</summary>
    public double Min { get; init; }

    /// <summary>The greatest total.</summary>
    public double Max { get; init; } = 1;
}

namespace Drmv.Engine.Sizing.WholeShares;

/// <summary>What an asset may not do, because sizing again would partly undo it. Each is stricter than the one before.</summary>
internal enum TradeRestriction
{
    None,
    NoClosing,
    NoTrading,
}

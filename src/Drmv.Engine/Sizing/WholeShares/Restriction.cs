namespace Drmv.Engine.Sizing.WholeShares;

/// <summary>What an asset may not do, because a repeat would partly undo it. Each is stricter than the one before.</summary>
internal enum Restriction
{
    None,
    KeepsItsFraction,
    LeftAlone,
}

namespace Drmv.Strategy.Solver;

/// <summary>What a search for names has settled about one asset.</summary>
internal enum BranchState : byte
{
    Open,
    In,
    Out,
}

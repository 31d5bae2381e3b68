namespace Drmv.Strategy.Solver;

/// <summary>Whether the search for positions has put an asset in the portfolio, left it out, or not yet decided.</summary>
internal enum BranchState : byte
{
    Open,
    In,
    Out,
}

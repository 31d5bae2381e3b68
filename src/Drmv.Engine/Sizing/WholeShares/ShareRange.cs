namespace Drmv.Engine.Sizing.WholeShares;

/// <summary>Allowed orders for one asset, a share apart and both ends included, over which cost and shortfall are linear.</summary>
internal readonly record struct ShareRange(double Low, double High)
{
    public static ShareRange Empty => new(1, 0);

    public bool IsEmpty => Low > High;

    public bool Contains(double shares) => Low <= shares && shares <= High;

    public ShareRange UpTo(double most) => new(Low, most < High ? most : High);

    public ShareRange From(double least) => new(least > Low ? least : Low, High);
}

using Drmv.Engine.Research;
using Drmv.MarketData;
using Drmv.Worker.Settings;

namespace Drmv.Worker.Sweeps;

/// <summary>Every combination of the varied settings, the last axis changing fastest.</summary>
internal sealed record SweepGrid(IReadOnlyList<SweepAxis> Axes, PortfolioSettings Baseline, IReadOnlyList<(string[] Values, PortfolioSettings Portfolio)> Variants)
{
    private const int MaxCells = 10_000;

    public IEnumerable<PortfolioSettings> Portfolios => Variants.Select(variant => variant.Portfolio).Prepend(Baseline);

    public static SweepGrid Of(SettingsRequest request, PortfolioSettings baseline, IReadOnlyList<SweepAxis> axes)
    {
        if (axes.CountBy(axis => axis.Path, StringComparer.OrdinalIgnoreCase).FirstOrDefault(count => count.Value > 1).Key is { } repeated)
        {
            var note = repeated.EndsWith(":Scale", StringComparison.Ordinal) ? " Changing a bootstrapped Theta by a share varies Scale." : "";
            throw new DrmvException(ExitCode.BadUsage, $"--vary names {repeated} twice.{note} List all its values in one --vary.");
        }

        if (axes.Aggregate(1.0, (cells, axis) => cells * axis.Values.Count) is > MaxCells and var count)
        {
            throw new DrmvException(ExitCode.BadUsage, $"The grid has {count:N0} cells, and the limit is {MaxCells:N0}. Vary fewer values.");
        }

        var combinations = axes.Aggregate(
            (IEnumerable<string[]>)[[]], (grid, axis) => grid.SelectMany(_ => axis.Values, (values, value) => (string[])[.. values, value]));
        PortfolioSettings Load(string[] values) => SettingsLoader.Load(request with { Variation = [.. axes.Select(axis => axis.Path).Zip(values)] }).OnePortfolio();
        return new(axes, baseline, [.. combinations.Select(values => (values, Load(values)))]);
    }

    public GridResult Run(WeeklyPrices prices, SweepOptions options, CancellationToken cancellationToken)
    {
        var result = Sweep.Run(prices, Baseline.Rules, Variants.Select(variant => variant.Portfolio.Rules), options, cancellationToken);
        return new(
            result,
            options.PlanPeriods,
            Axes,
            new([], Baseline, result.Baseline),
            [.. Variants.Zip(result.Cells, (variant, cell) => new GridCell(variant.Values, variant.Portfolio, cell))]);
    }
}

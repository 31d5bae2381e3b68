using static Drmv.MarketData.MessageText;

namespace Drmv.MarketData.Quality;

/// <summary>Applies the splits that a source reports but left out of its adjusted closes.</summary>
internal static class SplitRepair
{
    /// <summary>Below 5-for-4, an ordinary day's move can pass for the split.</summary>
    private static readonly double SmallestPlainSplit = Math.Log(1.249);

    public static void Apply(EditableSeries series)
    {
        if (!Array.Exists(series.Actions, action => action.SplitRatio != 1))
        {
            return;
        }

        // Newest first, so that the latest prices stand and each bar is rescaled once, by all the splits after it.
        var scale = 1.0;
        var later = series.Bars.IsEmpty ? default : series.Bars[^1];
        for (var i = series.Bars.Length - 2; i >= 0; i--)
        {
            var bar = series.Bars[i];
            var split = series.SplitInto(i + 1);
            if (split != 1 && IsUnapplied(bar, later, split, series.IsAsTraded))
            {
                scale /= split;
                series.Note(
                    later.Date,
                    $"{series.Ticker} went from {Number(bar.AdjustedClose)} to {Number(later.AdjustedClose)} on {Day(later.Date)}, "
                    + $"at a {Describe(split)} split that the source reports but did not apply. It has been applied to the earlier prices.");
            }

            if (scale != 1)
            {
                var closeScale = series.IsAsTraded ? 1 : scale;
                series.Edit()[i] = new Bar(bar.Date, bar.AdjustedClose * scale, bar.Close * closeScale, bar.Open * closeScale);
            }

            later = bar;
        }
    }

    public static string Describe(double split) => split >= 1 ? $"{Number(split)}-for-1" : $"1-for-{Number(1 / split)}";

    private static bool IsUnapplied(in Bar before, in Bar after, double split, bool isAsTraded)
    {
        var size = Math.Abs(Math.Log(split));
        var move = Math.Log(after.AdjustedClose / before.AdjustedClose);
        var moveIfApplied = Math.Abs(move + Math.Log(split));

        // Adjusted closes that move in step with the traded ones were not adjusted. With no traded ones, the fit must be close.
        return isAsTraded
            ? Math.Abs(move - Math.Log(after.Close / before.Close)) < size / 2 && moveIfApplied < Math.Abs(move)
            : size >= SmallestPlainSplit && moveIfApplied < size / 3;
    }
}

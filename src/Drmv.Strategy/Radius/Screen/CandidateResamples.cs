using System.Runtime.CompilerServices;
using Drmv.Strategy.Solver;

namespace Drmv.Strategy.Radius.Screen;

/// <summary>The resamples that may hold θ, and θ's place among them, where the smallest is 1.</summary>
internal sealed record CandidateResamples(int[] Resamples, int Rank)
{
    /// <summary>Rules out the resamples that are proved to lie above or below the one with the given rank.</summary>
    public static CandidateResamples Find(SortedWindow window, ResampleCounts counts, int rank, RadiusPath path, int maxThreads)
    {
        var candidates = new CandidateResamples([.. Enumerable.Range(0, counts.Resamples)], rank);
        if (path == RadiusPath.Plain || counts.Slots.Tiles is not { } tiles)
        {
            return candidates;
        }

        if (rank == counts.Resamples && UpperBoundsPay(window, counts.Resamples, path))
        {
            candidates = ThatCanBeLargest(window, counts, new ResampleUpperBounds(window, counts, tiles, maxThreads).Values, maxThreads);
            tiles = tiles.Select(candidates.Resamples);
        }

        return window.Weeks <= AssetTables.MaxWeeks
            ? candidates.Narrow(new ScreenScores(window, counts, tiles, path, maxThreads))
            : candidates;
    }

    // Rough counts of processor cycles. They choose a route, never the answer.
    private static bool UpperBoundsPay(SortedWindow window, int resamples, RadiusPath path)
    {
        var cyclesPerTerm = window.Weeks > AssetTables.MaxWeeks ? ExactDistances.CyclesPerTerm
            : path == RadiusPath.Avx512 ? ScreenScores.CyclesPerTerm
            : ScreenScores.CyclesPerTerm * (1 + window.Weeks / 32.0);
        var cyclesWithout = cyclesPerTerm * window.Assets * window.Weeks * resamples;
        return window.Weeks <= ResampleUpperBounds.MaxWeeks && ResampleUpperBounds.Cycles(window, resamples) < cyclesWithout / 2;
    }

    // The largest distance is at least that of any one resample, and those with the highest upper bounds are the best guesses.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static CandidateResamples ThatCanBeLargest(SortedWindow window, ResampleCounts counts, double[] upperBounds, int maxThreads)
    {
        var (leader, runnerUp) = (0, 0);
        for (var resample = 1; resample < upperBounds.Length; resample++)
        {
            if (upperBounds[resample] > upperBounds[leader])
            {
                (leader, runnerUp) = (resample, leader);
            }
            else if (upperBounds[resample] > upperBounds[runnerUp] || runnerUp == leader)
            {
                runnerUp = resample;
            }
        }

        var guesses = ExactDistances.Compute(window, counts, [leader, runnerUp], maxThreads);
        var reached = Math.Max(guesses[0], guesses[1]);
        var kept = new List<int>();
        for (var resample = 0; resample < upperBounds.Length; resample++)
        {
            if (upperBounds[resample] >= reached)
            {
                kept.Add(resample);
            }
        }

        return new CandidateResamples([.. kept], kept.Count);
    }

    // The score with θ's rank is off by no more than any other score can be. So a resample whose score is further from it than
    // the errors' width lies on that side of θ.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private CandidateResamples Narrow(ScreenScores screen)
    {
        var scores = screen.Values.AsSpan(0, Resamples.Length);
        var pivot = OrderStatistic.Select(scores.ToArray(), Rank);
        var least = pivot - screen.ErrorWidth;
        var greatest = pivot + screen.ErrorWidth;
        var kept = new List<int>();
        var below = 0;
        for (var i = 0; i < scores.Length; i++)
        {
            if (scores[i] < least)
            {
                below++;
            }
            else if (scores[i] <= greatest)
            {
                kept.Add(Resamples[i]);
            }
        }

        return new CandidateResamples([.. kept], Rank - below);
    }
}

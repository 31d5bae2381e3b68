using System.Runtime.CompilerServices;
using Drmv.Strategy.Solver;

namespace Drmv.Strategy.Models;

/// <summary>Single-linkage clustering by correlation, which ranks pairs as the distance √((1 − correlation)/2) does.</summary>
/// <remarks>
/// Prim's algorithm visits every cluster in one unbroken run, so merging neighbours in its order, closest first, builds the tree.
/// No matrix of assets by assets is formed.
/// </remarks>
internal static class SingleLinkage
{
    /// <summary>
    /// The tree's leaves from left to right, as places in <paramref name="assets"/>. Of two clusters the older goes left, and
    /// single assets, in their given order, count as older than any merger.
    /// </summary>
    public static int[] Order(RiskMatrix risk, int[] assets)
    {
        var count = assets.Length;
        var (leaves, links) = Visit(risk, assets);

        // A cluster is a run of the leaves. Each of its two ends records its age and the place of the other end.
        var ages = (int[])leaves.Clone();
        int[] otherEnd = [.. Enumerable.Range(0, count)];
        var nextAge = count;
        foreach (var joint in Enumerable.Range(1, count - 1).OrderByDescending(place => links[place]))
        {
            var (first, last) = (otherEnd[joint - 1], otherEnd[joint]);
            if (ages[first] > ages[last])
            {
                int[] swapped = [.. leaves.AsSpan(joint..(last + 1)), .. leaves.AsSpan(first..joint)];
                swapped.CopyTo(leaves, first);
            }

            (otherEnd[first], otherEnd[last]) = (last, first);
            ages[first] = ages[last] = nextAge++;
        }

        return leaves;
    }

    /// <summary>The assets in Prim's order, and the greatest correlation of each with those before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int[] Order, double[] Links) Visit(RiskMatrix risk, int[] assets)
    {
        var (count, stride) = (assets.Length, risk.Stride);
        var (order, links) = (new int[count], new double[count]);

        // The assets not yet visited stay packed at the front of these three.
        var waiting = new int[count];
        var closest = new double[count];
        var rows = new double[VectorMath.Padded(count) * stride];
        for (var i = 0; i < count; i++)
        {
            var column = risk.Column(assets[i]);
            VectorMath.Scale(rows.AsSpan(i * stride, stride), 1 / VectorMath.Norm(column), column);
            (waiting[i], closest[i]) = (i, double.NegativeInfinity);
        }

        var visited = new double[stride];
        var correlations = new double[VectorMath.Padded(count)];
        var next = 0;
        for (var place = 0; place < count; place++)
        {
            var left = count - place - 1;
            (order[place], links[place]) = (waiting[next], closest[next]);
            Array.Copy(rows, next * stride, visited, 0, stride);
            Array.Copy(rows, left * stride, rows, next * stride, stride);
            (waiting[next], closest[next]) = (waiting[left], closest[left]);

            VectorMath.DotRows(rows, stride, visited, correlations.AsSpan(0, VectorMath.Padded(left)));
            var greatest = double.NegativeInfinity;
            for (var i = 0; i < left; i++)
            {
                var link = closest[i] = double.MaxNative(closest[i], correlations[i]);
                if (link >= greatest && (link > greatest || waiting[i] < waiting[next]))
                {
                    (next, greatest) = (i, link);
                }
            }
        }

        return (order, links);
    }
}

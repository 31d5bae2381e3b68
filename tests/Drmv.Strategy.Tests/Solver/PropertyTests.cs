using System.Globalization;
using Drmv.Strategy.Models;
using Drmv.Strategy.Solver;

namespace Drmv.Strategy.Tests.Solver;

public class PropertyTests
{
    /// <summary>DRMV_SOLVER_PROBLEMS raises the count for a long run, and DRMV_SOLVER_FIRST_SEED lets it go in parts.</summary>
    [Fact]
    public void Random_problems_get_a_proved_answer_or_a_proved_refusal()
    {
        var count = int.Parse(Environment.GetEnvironmentVariable("DRMV_SOLVER_PROBLEMS") ?? "2000", CultureInfo.InvariantCulture);
        var first = int.Parse(Environment.GetEnvironmentVariable("DRMV_SOLVER_FIRST_SEED") ?? "0", CultureInfo.InvariantCulture);
        var failures = new List<string>();
        var answered = 0;
        for (var seed = first; seed < first + count; seed++)
        {
            var failure = Record.Exception(() => answered += Check(new RandomProblem(seed)) ? 1 : 0);
            if (failure is not null)
            {
                failures.Add($"Seed {seed}: {failure.Message.ReplaceLineEndings(" ")}");
            }
        }

        TestContext.Current.TestOutputHelper?.WriteLine($"{answered} answered and {count - answered - failures.Count} refused.");
        Assert.True(failures.Count == 0, $"{failures.Count} of {count} failed.\n{string.Join('\n', failures.Take(40))}");
        Assert.InRange(answered, 0.8 * count, 0.99 * count);
    }

    /// <summary>In these, a group holds a sliver, so the dual's slope is nearly flat on both sides of a sharp turn.</summary>
    [Theory]
    [InlineData(18378)]
    [InlineData(48967)]
    [InlineData(71067)]
    [InlineData(98980)]
    [InlineData(725629)]
    [InlineData(799019)]
    public void A_sharp_turn_in_the_dual_is_found(int seed) => Assert.True(Check(new RandomProblem(seed)));

    [Fact]
    public void A_solve_that_keeps_stalling_is_finished_gently() => Assert.True(Check(new RandomProblem(720320)));

    [Fact]
    public void A_conflict_is_proved_where_the_multipliers_grow_slowly() => Assert.False(Check(new RandomProblem(1417034)));

    [Fact]
    public void The_dual_vector_proves_every_reference_case()
    {
        var cases = ReferenceCase.Read("cases.json").Where(reference => reference.Status == "optimal");

        Assert.All(cases, reference => AssertProved(reference.Returns(), reference.Options, reference.Held));
    }

    [Fact]
    public void A_spoilt_dual_vector_proves_nothing()
    {
        var window = new RandomProblem(3, assets: 12).Window;
        var options = new StrategyOptions { Theta = 0.001 };
        var audit = new Audit(window, options, null);
        using var inputs = new ModelInputs(window, options, null);
        var solution = inputs.Solver.Solve(MeanVarianceModel.Formulate(inputs, 1)).Solution;

        var spoilt = solution.Certificate! with { Budget = solution.Certificate.Budget - 1e-4 };

        Assert.True(solution.Objective - audit.LowerBound(spoilt, null) > 1e-5);
        Assert.False(Solution.Certify(solution.Problem!, solution.Weights, spoilt).IsProved);
    }

    /// <summary>Solves, and checks the limits, the objective and the gap without the solver's help.</summary>
    internal static Allocation AssertProved(ReturnWindow window, StrategyOptions options, double[]? held)
    {
        var audit = new Audit(window, options, held);
        using var inputs = new ModelInputs(window, options, held);
        var answer = inputs.Solver.Solve(((ConvexModel)options.ActiveModel).Formulate(inputs));
        var allocation = inputs.Describe(answer);
        audit.AssertWithinLimits(allocation.Weights);

        // Where the cap gave way, the proof is of the problem with the wider cap.
        var cap = answer.Solution.Problem!.Constraints.SingleOrDefault(limit => limit.TradeWeight > 0)?.Limit;
        Assert.Equal(allocation.Warnings.Count > 0, audit.Turnover(allocation.Weights) > options.Limits.MaxTurnover + 5e-10);
        Assert.True(audit.Turnover(allocation.Weights) <= (cap ?? 1) + 1e-9, "the cap is broken");
        Assert.True(!(cap < options.Limits.MaxTurnover), "the cap was tightened");

        var objective = audit.Objective(allocation.Weights);
        var gap = objective - audit.LowerBound(answer.Solution.Certificate!, cap);
        Assert.Equal(objective, allocation.Objective, audit.Tolerance / 1000);
        Assert.True(gap <= audit.Tolerance, $"the gap is {gap}");
        Assert.InRange(allocation.Gap, 0, audit.Tolerance);
        return allocation;
    }

    private static bool Check(RandomProblem problem)
    {
        var (window, options) = (problem.Window, problem.Options);
        var audit = new Audit(window, options, problem.Held);
        try
        {
            var allocation = AssertProved(window, options, problem.Held);
            Assert.True(
                !problem.IsPlanted || allocation.Warnings.Count == 0
                    || audit.Turnover(allocation.Weights) <= audit.Turnover(problem.Planted) + 2e-8,
                "the cap gave way further than it had to");
            return true;
        }
        catch (AllocationException refusal) when (!problem.IsPlanted && refusal.Failure == AllocationFailure.ConflictingLimits)
        {
            var proof = DualSolver.Solve(LimitSet.From(window.Tickers, options.Limits).ToProblem() with { NormWeight = 1 });
            Assert.True(audit.ProvesConflict(proof.Certificate), "the conflict is not proved");
        }
        catch (AllocationException refusal) when (!problem.IsPlanted && refusal.Failure == AllocationFailure.UnreachableFloor)
        {
            var best = -AssertProved(window, options with { Gamma = 0, ReturnFloor = null }, null).Objective;
            Assert.Equal(best, refusal.BestFloor!.Value, 1e-9);
            Assert.True(best < options.ReturnFloor, "the floor is reachable");
        }

        return false;
    }
}

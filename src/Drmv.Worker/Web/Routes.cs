using Drmv.Worker.Logging;
using Drmv.Worker.Output;
using Drmv.Worker.Reports;
using Drmv.Worker.Runs;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace Drmv.Worker.Web;

/// <summary>The page, the status and the health check.</summary>
internal sealed class Routes(StatusReader reader, RequestGuard guard, TimeProvider clock, ILogger log)
{
    public const string Health = "/healthz";
    public const string Metrics = "/metrics";

    public async Task AnswerAsync(HttpContext context)
    {
        try
        {
            await (context.Request.Path.Value switch
            {
                "/" => PageAsync(context),
                "/api/status" => StatusAsync(context),
                Health => HealthAsync(context),
                _ => context.ReplyAsync(StatusCodes.Status404NotFound, $"The routes are /, /api/status, {Health} and {Metrics}."),
            });
        }
        catch (Exception error) when (!context.RequestAborted.IsCancellationRequested && !context.Response.HasStarted)
        {
            var failure = Failure.Of(error);
            var isFault = failure.Code == ExitCode.Fault;
            if (isFault)
            {
                log.LogError("A request for {Path} failed. {Cause}", context.Request.Path.Value, failure.Message);
                log.LogStackTrace(error);
            }

            var status = isFault ? StatusCodes.Status500InternalServerError : StatusCodes.Status503ServiceUnavailable;
            await UnhealthyAsync(context, failure.Summary(), status);
        }
    }

    private async Task PageAsync(HttpContext context)
    {
        var portfolios = await reader.ReadAsync(context.RequestAborted);
        var picked = context.Request.Query["portfolio"].FirstOrDefault(name => !string.IsNullOrEmpty(name));
        var isKnown = picked is null || portfolios.Any(portfolio => portfolio.Name.Equals(picked, StringComparison.OrdinalIgnoreCase));
        var page = await LivePage.RenderAsync(
            portfolios, picked, name => reader.ReadHistoryAsync(name, context.RequestAborted), clock.GetUtcNow());
        await context.ReplyAsync(isKnown ? StatusCodes.Status200OK : StatusCodes.Status404NotFound, page, "text/html");
    }

    private async Task StatusAsync(HttpContext context)
    {
        var status = AccountJson.Status(await reader.ReadAsync(context.RequestAborted));
        await context.ReplyAsync(StatusCodes.Status200OK, status.ToText(), "application/json");
    }

    private async Task HealthAsync(HttpContext context)
    {
        var overdue = await reader.ReadOverdueAsync(context.RequestAborted);
        await (overdue.Count == 0
            ? context.ReplyAsync(StatusCodes.Status200OK, "ok")
            : UnhealthyAsync(context, $"A week is overdue for {ListText.Of(overdue)}.", StatusCodes.Status503ServiceUnavailable));
    }

    private Task UnhealthyAsync(HttpContext context, string cause, int status) =>
        context.ReplyAsync(status, guard.IsAuthorised(context.Request) ? $"unhealthy: {cause}" : "unhealthy");
}

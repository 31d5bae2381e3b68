using Microsoft.AspNetCore.Http;

namespace Drmv.Worker.Web;

internal static class HttpContextExtensions
{
    public static Task ReplyAsync(this HttpContext context, int status, string body, string type = "text/plain")
    {
        context.Response.StatusCode = status;
        context.Response.ContentType = $"{type}; charset=utf-8";
        return context.Response.WriteAsync(body + "\n", context.RequestAborted);
    }
}

using System.Net;
using System.Security.Cryptography;
using System.Text;
using Drmv.Worker.Reports;
using Drmv.Worker.Settings;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Primitives;

namespace Drmv.Worker.Web;

/// <summary>Middleware that checks each request's Host header, token and method, and sets the security headers.</summary>
internal sealed class RequestGuard(WebSettings web)
{
    private readonly StringSegment[] allowedHosts = [.. web.AllowedHosts.Append("localhost").Select(host => new StringSegment(host))];
    private readonly byte[]? tokenHash = web.Token is null ? null : SHA256.HashData(Encoding.UTF8.GetBytes(web.Token));

    public Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        var (request, headers) = (context.Request, context.Response.Headers);
        headers.ContentSecurityPolicy =
            $"{PageAssets.ContentSecurityPolicy}; base-uri 'none'; form-action 'self'; frame-ancestors 'none'";
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Referrer-Policy"] = "no-referrer";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
        if (!IsAllowed(request.Host))
        {
            return context.ReplyAsync(StatusCodes.Status400BadRequest, "This host name is not allowed. Add it to Web:AllowedHosts.");
        }

        // A container's health check has no secrets, and learns nothing but the verdict.
        if (request.Path != Routes.Health && !IsAuthorised(request))
        {
            headers.WWWAuthenticate = new(["Basic realm=\"drmv\", charset=\"UTF-8\"", "Bearer realm=\"drmv\""]);
            return context.ReplyAsync(
                StatusCodes.Status401Unauthorized, "Give Web:Token as a bearer token, or as the password with any user name.");
        }

        if (!HttpMethods.IsGet(request.Method) && !HttpMethods.IsHead(request.Method))
        {
            headers.Allow = "GET, HEAD";
            return context.ReplyAsync(StatusCodes.Status405MethodNotAllowed, "Every route is read-only.");
        }

        return next(context);
    }

    /// <summary>Hashes are compared, so that not even the token's length shows in the time taken.</summary>
    public bool IsAuthorised(HttpRequest request) =>
        tokenHash is null || CryptographicOperations.FixedTimeEquals(tokenHash, SHA256.HashData(Presented(request.Headers.Authorization)));

    private static byte[] Presented(string? authorization)
    {
        if (authorization?.Split(' ', 2, StringSplitOptions.TrimEntries) is not [var scheme, var value])
        {
            return [];
        }

        if (scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase))
        {
            return Encoding.UTF8.GetBytes(value);
        }

        var pair = new byte[value.Length];
        return scheme.Equals("Basic", StringComparison.OrdinalIgnoreCase)
            && Convert.TryFromBase64String(value, pair, out var length)
            && Array.IndexOf(pair, (byte)':', 0, length) is >= 0 and var colon
            ? pair[(colon + 1)..length]
            : [];
    }

    /// <summary>Guards against DNS rebinding, which needs a host name and so cannot use a bare address.</summary>
    private bool IsAllowed(HostString host) => host.HasValue
        && (HostString.MatchesAny(host.Value, allowedHosts)
            || (IPAddress.TryParse(host.Host, out var address) && (IPAddress.IsLoopback(address) || !web.Url!.IsLoopback)));
}

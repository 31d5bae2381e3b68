using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Http;

namespace Drmv.Tests;

/// <summary>A call that the server received.</summary>
internal sealed record VendorRequest(string Path, IReadOnlyDictionary<string, string> Query, IReadOnlyDictionary<string, string> Headers);

/// <summary>An answer for the server to give. The constructor takes any behaviour that the factories lack.</summary>
internal sealed record VendorReply(Func<HttpContext, Task> WriteAsync)
{
    /// <summary>Accepts the call and never answers.</summary>
    public static VendorReply Silence { get; } = new(context => Task.Delay(Timeout.Infinite, context.RequestAborted));

    /// <summary>Drops the connection.</summary>
    public static VendorReply Reset { get; } = new(context =>
    {
        context.Abort();
        return Task.CompletedTask;
    });

    public static VendorReply Bytes(int status, byte[] body) => new(context =>
    {
        context.Response.StatusCode = status;
        context.Response.ContentLength = body.Length;
        return context.Response.Body.WriteAsync(body).AsTask();
    });

    public static VendorReply Text(int status, string body) => Bytes(status, Encoding.UTF8.GetBytes(body));

    public static VendorReply Json(int status, object body) => Bytes(status, JsonSerializer.SerializeToUtf8Bytes(body));

    /// <summary>A file of ../shared/recorded, read in place. The test skips when it is absent.</summary>
    public static VendorReply Recorded(string name, int status = 200) =>
        Bytes(status, File.ReadAllBytes(Repository.Shared($"recorded/{name}")));

    public VendorReply WithHeader(string name, string value) => new(context =>
    {
        context.Response.Headers[name] = value;
        return WriteAsync(context);
    });
}

using System.Security.Cryptography;
using System.Text;

namespace Drmv.Worker.Reports;

/// <summary>The stylesheet and the script, which are inlined in every page so that it works offline.</summary>
internal static class PageAssets
{
    public static string Css { get; } = Read("report.css");

    public static string Script { get; } = Read("readout.js");

    /// <summary>Makes the browser refuse every download, and every script but ours, whatever the page holds.</summary>
    public static string ContentSecurityPolicy { get; } =
        $"default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src 'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(Script)))}'";

    /// <summary>A browser hashes a script after turning its line endings into LF, and a checkout may have others.</summary>
    private static string Read(string name)
    {
        using var reader = new StreamReader(typeof(PageAssets).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }
}

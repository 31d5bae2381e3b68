namespace Drmv.Worker.Reports;

/// <summary>The text of report.css, which is inlined in every page so that the page works offline.</summary>
internal static class Stylesheet
{
    public static string Css { get; } = Read();

    private static string Read()
    {
        using var reader = new StreamReader(typeof(Stylesheet).Assembly.GetManifestResourceStream("report.css")!);
        return reader.ReadToEnd();
    }
}

namespace Drmv.Worker;

/// <summary>Lists in messages, which must stay readable with thousands of tickers.</summary>
internal static class Listing
{
    private const int MostShown = 12;

    public static string Of(IEnumerable<string> items)
    {
        var all = items.ToList();
        var shown = string.Join(", ", all.Take(MostShown));
        return all.Count > MostShown ? $"{shown} and {all.Count - MostShown} more" : shown;
    }
}

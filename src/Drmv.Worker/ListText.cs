namespace Drmv.Worker;

/// <summary>Lists in messages, which must stay readable with thousands of tickers.</summary>
internal static class ListText
{
    public static string Of(IEnumerable<string> items, int most = 12)
    {
        var all = items.ToList();
        var shown = string.Join(", ", all.Take(most));
        return all.Count > most ? $"{shown} and {all.Count - most} more" : shown;
    }
}

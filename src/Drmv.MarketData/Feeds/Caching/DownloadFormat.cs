using System.Security.Cryptography;

namespace Drmv.MarketData.Feeds.Caching;

/// <summary>A download as bytes, followed by their SHA-256 so that damage is never read as prices.</summary>
internal static class DownloadFormat
{
    private static ReadOnlySpan<byte> Signature => "drmv prices 2\n"u8;

    /// <summary>The format without capital gains.</summary>
    private static ReadOnlySpan<byte> FirstSignature => "drmv prices 1\n"u8;

    public static byte[] Write(Download download)
    {
        var series = download.History.Series!;
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write(Signature);
        writer.Write(series.Ticker);
        writer.Write(download.From.DayNumber);
        writer.Write(download.Through.DayNumber);
        writer.Write(download.Needed.DayNumber);
        writer.Write(download.History.Caveat ?? "");
        writer.Write(series.IsAsTraded);
        writer.Write(series.Currency ?? "");
        writer.Write(series.Column ?? "");

        writer.Write(series.Bars.Count);
        foreach (var bar in series.Bars)
        {
            writer.Write(bar.Date.DayNumber);
            writer.Write(bar.AdjustedClose);
            writer.Write(bar.Close);
            writer.Write(bar.Open);
        }

        writer.Write(series.Actions.Count);
        foreach (var action in series.Actions)
        {
            writer.Write(action.ExDate.DayNumber);
            writer.Write(action.Dividend);
            writer.Write(action.SplitRatio);
            writer.Write(action.CapitalGain);
        }

        writer.Write(SHA256.HashData(stream.GetBuffer().AsSpan(0, (int)stream.Length)));
        return stream.ToArray();
    }

    /// <summary>Null where the bytes are damaged, or in a later version's format.</summary>
    public static Download? Read(byte[] bytes)
    {
        var length = bytes.Length - SHA256.HashSizeInBytes;
        var isFirstFormat = bytes.AsSpan().StartsWith(FirstSignature);
        if (length < Signature.Length
            || !(isFirstFormat || bytes.AsSpan().StartsWith(Signature))
            || !bytes.AsSpan(length).SequenceEqual(SHA256.HashData(bytes.AsSpan(0, length))))
        {
            return null;
        }

        using var reader = new BinaryReader(new MemoryStream(bytes, Signature.Length, length - Signature.Length));
        var symbol = reader.ReadString();
        var from = Date();
        var through = Date();
        var needed = Date();
        var caveat = Text();
        var series = new PriceSeries
        {
            Ticker = symbol,
            IsAsTraded = reader.ReadBoolean(),
            Currency = Text(),
            Column = Text(),
            Bars = Many(() => new Bar(Date(), reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble())),
            Actions = Many(() => new CorporateAction(Date(), reader.ReadDouble(), reader.ReadDouble()) { CapitalGain = isFirstFormat ? 0 : reader.ReadDouble() }),
        };
        return new Download(from, through, new TickerHistory(series, caveat)) { Needed = needed, LacksCapitalGains = isFirstFormat && series.Actions.Count > 0 };

        DateOnly Date() => DateOnly.FromDayNumber(reader.ReadInt32());
        string? Text() => reader.ReadString() is { Length: > 0 } text ? text : null;
        T[] Many<T>(Func<T> read) => [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => read())];
    }
}

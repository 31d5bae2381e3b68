using System.Text;
using System.Text.Unicode;

namespace Drmv.MarketData.Files.Tables;

/// <summary>Tells a file's encoding from its first bytes.</summary>
internal static class TextEncodings
{
    /// <summary>A legacy code page is used only where it spells a heading of its language, so that it is never a guess.</summary>
    private static readonly (int CodePage, string[] Headings)[] Legacy =
    [
        (1251, ["Дата", "ДАТА", "дата", "Тикер"]),
        (936, ["日期", "代码"]),
        (950, ["日期", "代號"]),
        (932, ["日付", "終値", "銘柄"]),
        (949, ["날짜", "일자", "종목"]),
    ];

    public static Encoding Detect(ReadOnlySpan<byte> start) => start switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => (IsUtf8(start) ? null : FindLegacy(start))
            ?? Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, new WesternFallback()),
    };

    /// <summary>Whether bytes are UTF-8, allowing for a character that the end of the sample cuts in two.</summary>
    public static bool IsUtf8(ReadOnlySpan<byte> start) => Utf8.IsValid(start[..(start.LastIndexOfAnyInRange((byte)0, (byte)127) + 1)]);

    public static bool LooksBinary(ReadOnlySpan<char> text)
    {
        var start = text[..Math.Min(text.Length, 2048)];
        var controls = 0;
        foreach (var c in start)
        {
            controls += c is < ' ' and not ('\t' or '\r' or '\n') ? 1 : 0;
        }

        return controls > 2 + (start.Length / 25);
    }

    private static Encoding? FindLegacy(ReadOnlySpan<byte> start)
    {
        foreach (var (codePage, headings) in Legacy)
        {
            var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage)!;
            if (headings.Any(encoding.GetString(start).Contains))
            {
                return encoding;
            }
        }

        return null;
    }

    /// <summary>Reads bytes that are not UTF-8 as Windows-1252, wherever in the file they turn up.</summary>
    private sealed class WesternFallback : DecoderFallback
    {
        public override int MaxCharCount => 3;

        public override DecoderFallbackBuffer CreateFallbackBuffer() => new WesternBuffer();
    }

    private sealed class WesternBuffer : DecoderFallbackBuffer
    {
        private readonly Encoding western = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
        private string text = "";
        private int next;

        public override int Remaining => text.Length - next;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            (text, next) = (western.GetString(bytesUnknown), 0);
            return true;
        }

        public override char GetNextChar() => next < text.Length ? text[next++] : '\0';

        public override bool MovePrevious()
        {
            var canMove = next > 0;
            next -= canMove ? 1 : 0;
            return canMove;
        }
    }
}

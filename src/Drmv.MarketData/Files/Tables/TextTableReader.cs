using System.Runtime.CompilerServices;
using nietras.SeparatedValues;

namespace Drmv.MarketData.Files.Tables;

/// <summary>The rows of separated text.</summary>
internal sealed class TextTableReader : TableReader
{
    private readonly GuardedReader text;
    private readonly SepReader reader;
    private bool ended;

    /// <summary>Counted here, as the parser gives the first row of a file with no header the second's number.</summary>
    private int nextLine = 1;

    public TextTableReader(string source, TextReader content, char separator)
        : base(source)
    {
        Separator = separator;
        text = new GuardedReader(source, content, separator);
        try
        {
            reader = new SepReaderOptions(new Sep(separator)) { HasHeader = false, DisableColCountCheck = true }.From(text);
        }
        catch
        {
            text.Dispose();
            throw;
        }
    }

    public override char Separator { get; }

    public override bool EndsInMidLine => text.EndsInMidLine;

    public override ReadOnlySpan<char> this[int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        get
        {
            if ((uint)column >= (uint)Count)
            {
                return [];
            }

            var cell = reader.Current[column].Span;
            return cell.IsEmpty || (char.IsAsciiDigit(cell[0]) && char.IsAsciiDigit(cell[^1])) ? cell : Unwrap(cell);
        }
    }

    public override void Dispose()
    {
        reader.Dispose();
        text.Dispose();
    }

    protected override bool MoveNext()
    {
        ended = ended || !reader.MoveNext();
        if (ended)
        {
            Count = 0;
            return text.EndsInsideQuotes
                ? throw FileErrors.At(Source, Line, "a quotation mark is never closed, so the file may be cut off. "
                    + "Mend the line, or save the file again.")
                : false;
        }

        var row = reader.Current;
        (Line, Count) = (nextLine++, row.ColCount);
        if (row.Span.ContainsAny('\r', '\n'))
        {
            nextLine += row.Span.Count('\r') + row.Span.Count('\n') - row.Span.Count("\r\n");
            RefuseSwallowedRows();
        }

        return true;
    }

    /// <summary>Takes off spaces, quotes, and the ="..." that makes a spreadsheet keep text as text.</summary>
    private static ReadOnlySpan<char> Unwrap(ReadOnlySpan<char> cell) =>
        cell.Trim().Trim("\uFEFF\u200B\u001A") switch
        {
            ['"', .. var quoted, '"'] => quoted.Trim(),
            ['=', GuardedReader.PlainQuote, .. var kept, GuardedReader.PlainQuote] => kept.Trim(),
            var plain => plain,
        };

    /// <summary>A cell may hold a line break, but two stray quotes make one cell of all the rows between them.</summary>
    private void RefuseSwallowedRows()
    {
        for (var column = 0; column < Count; column++)
        {
            var cell = this[column];
            if (Count > 1 && Separator != ' ' && cell.ContainsAny('\r', '\n') && cell.Count(Separator) >= Count - 1)
            {
                throw FileErrors.At(Source, Line, "a quotation mark opens here and runs on into the next rows. Close it or remove it.");
            }
        }
    }
}

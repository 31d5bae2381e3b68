using System.Runtime.CompilerServices;

namespace Drmv.MarketData.Files.Tables;

/// <summary>
/// Prepares text for the CSV parser, which takes any quote to open a quoted cell and buffers a row of any length. A quote in
/// mid-cell becomes an ordinary character, runs of separating spaces become one, and an endless row is refused.
/// </summary>
internal sealed class GuardedReader(string source, TextReader inner, char separator) : TextReader
{
    /// <summary>Stands in for a quote that is part of a cell's text.</summary>
    public const char PlainQuote = '\u2033';

    private State state = State.CellStart;
    private int rowLength;
    private bool owesSpace;
    private char last = '\n';

    private enum State
    {
        CellStart,
        InCell,
        Quoted,
        AfterQuote,
    }

    public bool EndsInMidLine => last is not ('\n' or '\r');

    public bool EndsInsideQuotes => state == State.Quoted;

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        while (true)
        {
            // A space held over from the last read needs a place of its own.
            var spare = owesSpace && buffer.Length > 1 ? 1 : 0;
            var read = inner.Read(buffer[spare..]);
            if (read == 0)
            {
                return 0;
            }

            var chunk = buffer.Slice(spare, read);
            last = chunk[^1];
            var kept = separator != ' ' && state is State.CellStart or State.InCell && !chunk.Contains('"')
                ? PassPlain(chunk)
                : Rewrite(chunk, buffer);
            if (rowLength > FileLimits.LineLength)
            {
                throw FileErrors.Of($"{source} has a line of more than 4,000,000 characters, which is the limit. "
                    + (state == State.Quoted ? "Look for a quotation mark that is never closed." : "Check that it is a table."));
            }

            if (kept > 0)
            {
                return kept;
            }
        }
    }

    protected override void Dispose(bool disposing)
    {
        inner.Dispose();
        base.Dispose(disposing);
    }

    private int PassPlain(ReadOnlySpan<char> chunk)
    {
        var lineEnd = chunk.LastIndexOfAny('\r', '\n');
        rowLength = lineEnd < 0 ? rowLength + chunk.Length : chunk.Length - lineEnd - 1;
        if (chunk.TrimEnd(' ') is [.., var end])
        {
            state = end == separator || end is '\r' or '\n' ? State.CellStart : State.InCell;
        }

        return chunk.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Rewrite(ReadOnlySpan<char> chunk, Span<char> output)
    {
        var kept = 0;
        foreach (var c in chunk)
        {
            rowLength++;
            if (state == State.Quoted)
            {
                state = c == '"' ? State.AfterQuote : State.Quoted;
                output[kept++] = c;
            }
            else if (c is '\r' or '\n')
            {
                (state, rowLength, owesSpace) = (State.CellStart, 0, false);
                output[kept++] = c;
            }
            else if (c == ' ' && separator == ' ')
            {
                owesSpace |= state != State.CellStart;
                state = State.CellStart;
            }
            else
            {
                if (owesSpace && output.Length > 1)
                {
                    output[kept++] = ' ';
                    owesSpace = false;
                }

                output[kept++] = Step(c);
            }
        }

        return kept;
    }

    private char Step(char c)
    {
        if (c == '"')
        {
            state = state == State.InCell ? State.InCell : State.Quoted;
            return state == State.InCell ? PlainQuote : c;
        }

        state = c == separator || (state == State.CellStart && c is ' ' or '\uFEFF') ? State.CellStart : State.InCell;
        return c;
    }
}

using Spectre.Console;

namespace Drmv.Worker.Commands;

/// <summary>Lines, tables and progress for a person. All text is shown as it is, never as markup.</summary>
internal sealed class Terminal(TextWriter writer, bool isTerminal)
{
    /// <summary>A file or a pipe has no width, so nothing in it needs wrapping.</summary>
    private const int RedirectedWidth = 400;

    /// <summary>A ticker from a file must not be able to move the cursor.</summary>
    public static string Printable(string text) =>
        text.Any(char.IsControl) ? string.Concat(text.Select(letter => char.IsControl(letter) && letter != '\n' ? ' ' : letter)) : text;

    public void Line(string text = "") => writer.WriteLine(Printable(text));

    /// <summary>Writes those that are not null.</summary>
    public void Lines(params IEnumerable<string?> texts) => texts.OfType<string>().ToList().ForEach(Line);

    /// <param name="textColumns">How many columns, from the left, hold text. The rest hold figures and align right.</param>
    public void Table(int textColumns, IEnumerable<string> header, IEnumerable<IEnumerable<string>> rows)
    {
        var table = new Table().Border(TableBorder.Rounded).BorderColor(Color.Grey);
        foreach (var (index, title) in header.Index())
        {
            table.AddColumn(new TableColumn(new Text(Printable(title), new(decoration: Decoration.Bold)))
            {
                Alignment = index < textColumns ? Justify.Left : Justify.Right,
            });
        }

        foreach (var row in rows)
        {
            table.AddRow(row.Select(cell => new Text(Printable(cell))));
        }

        CreateConsole().Write(table);
    }

    public Task<T> WithProgressAsync<T>(string label, Func<IProgress<double>?, Task<T>> work) => CreateConsole().Progress()
        .AutoClear(true)
        .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
        .StartAsync(context => work(context.AddTask(label, maxValue: 1)));

    private IAnsiConsole CreateConsole() => AnsiConsole.Create(new()
    {
        Out = new Output(writer, isTerminal),
        Ansi = isTerminal ? AnsiSupport.Detect : AnsiSupport.No,
        ColorSystem = isTerminal ? ColorSystemSupport.Detect : ColorSystemSupport.NoColors,
        Interactive = isTerminal ? InteractionSupport.Yes : InteractionSupport.No,
        Enrichment = new() { UseDefaultEnrichers = false },
    });

    private sealed record Output(TextWriter Writer, bool IsTerminal) : IAnsiConsoleOutput
    {
        public int Width => IsTerminal && Console.WindowWidth > 0 ? Console.WindowWidth : RedirectedWidth;

        public int Height => IsTerminal && Console.WindowHeight > 0 ? Console.WindowHeight : 24;

        public void SetEncoding(System.Text.Encoding encoding)
        {
            // The program always writes UTF-8.
        }
    }
}

using System.Globalization;
using nietras.SeparatedValues;

namespace Drmv.Worker.Output;

/// <summary>Writes every CSV of ours, so that no text in one can run as a spreadsheet formula.</summary>
internal sealed class CsvWriter : IDisposable
{
    private readonly SepWriter writer;

    public CsvWriter(TextWriter target, IEnumerable<string> header)
    {
        writer = Sep.New(',').Writer(options => options with { WriteHeader = false, Escape = true }).To(target, leaveOpen: true);
        Row([.. header]);
    }

    public void Row(params ReadOnlySpan<object?> cells)
    {
        using var row = writer.NewRow();
        for (var column = 0; column < cells.Length; column++)
        {
            row[column].Set(Format(cells[column]));
        }
    }

    public void Dispose() => writer.Dispose();

    private static string Format(object? cell) => cell switch
    {
        null or double.NaN => "",
        string text => Disarmed(text),
        DateOnly day => day.ToString("O"),
        decimal amount => Json.Trimmed(amount).ToString(CultureInfo.InvariantCulture),
        Enum value => value.Name(),
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture)!,
    };

    /// <summary>Where the list separator is a semicolon, a spreadsheet starts a new cell after each one, so each part is guarded.</summary>
    private static string Disarmed(string text) =>
        string.Join(';', text.Split(';').Select(part => part.AsSpan().TrimStart(" \"") is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] ? $"'{part}" : part));
}

namespace Drmv.Worker.Reports.Tables;

/// <summary>A table for a page. The first cell of each row is its heading.</summary>
internal sealed record ReportTable(string Title, IReadOnlyList<TableColumn> Columns, IReadOnlyList<IReadOnlyList<TableCell>> Rows)
{
    public string? Note { get; init; }

    /// <summary>Later rows fold away. Zero folds the whole table under its title.</summary>
    public int RowsShown { get; init; } = 20;
}

/// <param name="Kind">Figures are set to the right and never wrap.</param>
internal sealed record TableColumn(string Name, ColumnKind Kind = ColumnKind.Figure)
{
    public static implicit operator TableColumn(string name) => new(name);

    public static TableColumn Label(string name) => new(name, ColumnKind.Label);

    public static TableColumn Prose(string name) => new(name, ColumnKind.Prose);
}

internal enum ColumnKind
{
    Figure,
    Label,
    Prose,
}

internal sealed record TableCell(string Text)
{
    /// <summary>Smaller text under the main one.</summary>
    public string? Detail { get; init; }

    public string? Link { get; init; }

    /// <summary>The length of a bar behind the text, from 0 to 1.</summary>
    public double? Bar { get; init; }

    /// <summary>The shade of a heat map, from -1 for the worst to 1 for the best.</summary>
    public double? Heat { get; init; }

    public static implicit operator TableCell(string text) => new(text);
}

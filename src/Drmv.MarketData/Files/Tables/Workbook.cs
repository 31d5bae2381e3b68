using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace Drmv.MarketData.Files.Tables;

/// <summary>The sheets of an xlsx file. Kept apart so that reading text never loads the spreadsheet library.</summary>
internal static class Workbook
{
    /// <summary>More than a 1 GB sheet can fill. One stray cell in the far corner would otherwise mean billions of empty ones.</summary>
    private const long MaxCells = 100_000_000;

    private const int MaxRows = 1 << 20;

    /// <summary>Hands over the sheets, which share one reader, so only one may be open at a time.</summary>
    public static T Read<T>(string path, Func<IReadOnlyList<TableSource>, T> read)
    {
        CheckArchive(path);

        // The library asks for a legacy code page even for xlsx.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var file = TableFile.OpenBytes(path);
        using var reader = Guarded(path, () => ExcelReaderFactory.CreateOpenXmlReader(file));
        var sheets = Guarded(path, () => VisibleSheets(path, reader));
        if (sheets.Count == 0)
        {
            throw FileErrors.Of($"{path} is empty. Download or save it again.");
        }

        return read(sheets.ConvertAll(sheet =>
        {
            var name = sheets.Count == 1 ? path : $"{path}, sheet {FileErrors.Quote(sheet.Name)}";
            TableReader Open() => new SheetReader(name, Guarded(path, () => MoveTo(reader, sheet.Index)));
            return new TableSource(name, sheets.Count == 1 ? null : sheet.Name, Open);
        }));
    }

    private static void CheckArchive(string path)
    {
        using var file = TableFile.OpenBytes(path);
        using var archive = Guarded(path, () => new ZipArchive(file, ZipArchiveMode.Read));

        // An entry is never unpacked past the length that it states.
        if (archive.Entries.Sum(entry => (double)(ulong)entry.Length) > FileLimits.Bytes)
        {
            throw FileLimits.TooLarge(path, unpacked: true);
        }

        if (!archive.Entries.Any(entry => entry.FullName.EndsWith("workbook.xml", StringComparison.OrdinalIgnoreCase)))
        {
            throw FileErrors.Of($"{path} is an archive, not an xlsx workbook. Unpack it, or save the table as CSV or xlsx.");
        }
    }

    private static List<(int Index, string Name)> VisibleSheets(string path, IExcelDataReader reader)
    {
        var sheets = new List<(int, string)>();
        for (var index = 0; index < reader.ResultsCount; index++, reader.NextResult())
        {
            if (reader.FieldCount == 0 || reader.VisibleState is "hidden" or "veryhidden")
            {
                continue;
            }

            if (reader.RowCount > MaxRows || (long)reader.RowCount * reader.FieldCount > MaxCells)
            {
                throw FileErrors.Of($"{path}, sheet {FileErrors.Quote(reader.Name)}, spans more than 1,048,576 rows or 100,000,000 cells, "
                    + "which is the limit. Delete the rows and columns beyond the table.");
            }

            sheets.Add((index, reader.Name ?? ""));
        }

        return sheets;
    }

    private static IExcelDataReader MoveTo(IExcelDataReader reader, int sheet)
    {
        reader.Reset();
        for (var index = 0; index < sheet; index++)
        {
            reader.NextResult();
        }

        return reader;
    }

    /// <summary>The library lets through whatever its parsers throw at a damaged workbook.</summary>
    private static T Guarded<T>(string source, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (MarketDataException or OutOfMemoryException))
        {
            throw TableFile.Damaged(source);
        }
    }

    private sealed class SheetReader(string source, IExcelDataReader reader) : TableReader(source)
    {
        public override ReadOnlySpan<char> this[int column] => Value(column) switch
        {
            null => [],
            string text => text.AsSpan().Trim(),
            double number => number.ToString("R", CultureInfo.InvariantCulture),
            DateTime time => time.ToString(time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "s", CultureInfo.InvariantCulture),
            bool truth => truth ? "TRUE" : "FALSE",
            var other => Convert.ToString(other, CultureInfo.InvariantCulture),
        };

        public override bool IsStoredAsNumber(int column) => Value(column) is double or int;

        public override void Dispose() => Count = 0;

        protected override bool MoveNext()
        {
            var found = Guarded(Source, reader.Read);
            Line++;
            Count = found ? reader.FieldCount : 0;
            return found;
        }

        private object? Value(int column) => (uint)column < (uint)Count ? reader.GetValue(column) : null;
    }
}

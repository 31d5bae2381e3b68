using System.Globalization;

namespace Drmv.Worker.Tests.Commands;

/// <summary>
/// One account as some broker might write it: 70 shares at 100, 20 at 50, and 1,000 in cash, in the unit of the prices. Options, other
/// shares, foreign cash, lots and totals are mixed in. A trap is a row that would spoil the orders if it were read as shares held.
/// </summary>
internal sealed class RandomExport
{
    private readonly Random random;
    private readonly List<Dictionary<string, object>> rows = [];
    private readonly Dictionary<string, string> headings = [];
    private readonly List<string> above = [];
    private readonly string currency;
    private readonly char separator;

    /// <summary>From the unit of the prices to that of the file.</summary>
    private readonly decimal scale;

    public RandomExport(int seed)
    {
        random = new(seed);
        separator = Any(',', ',', ';', '\t');
        (Tickers, var symbols, currency) = Any<(string[], string[], string)>(
            (["AAA", "BBB"], [Any("AAA", "aaa", "NYSE:AAA", "AAA.US", "AAA US Equity"), "BBB"], "USD"),
            (["BRK-B", "BBB"], [Any("BRK.B", "BRKB", "BRK/B", "BRK B"), "BBB"], "USD"),
            (["AAA.TO", "RCI-B.TO"], Any<string[]>(["AAA", "RCI.B"], ["TSX:AAA", "TSX:RCI.B"], ["AAA.TO", "RCI.B.TO"]), "CAD"),
            (["AAA.L", "BBB.L"], Any<string[]>(["AAA", "BBB"], ["LON:AAA", "LON:BBB"], ["AAA.L", "BBB.L"]), "GBP"));
        (PriceSign, scale) = currency == "GBP" ? ("p", 0.01m) : ("", 1m);
        ChooseColumns();
        AddShares(symbols[0], Any<int[]>([70], [70], [45, 25]), 100);
        AddShares(symbols[1], [20], 50);
        AddShares("ZZZ", Any<int[]>([], [3]), 7);
        AddCash();
        if (random.Next(2) == 0)
        {
            AddOption(Any(symbols));
        }

        HasTrap = random.Next(4) == 0;
        if (HasTrap)
        {
            AddTrap(symbols[0]);
        }

        Text = Write();
    }

    public string[] Tickers { get; }

    public string PriceSign { get; }

    public bool HasTrap { get; }

    /// <summary>With | for a line end.</summary>
    public string Text { get; }

    private T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];

    private void ChooseColumns()
    {
        headings["symbol"] = Any("Symbol", "Ticker", "Code", "Instrument", "EPIC", "Kennung");
        headings["quantity"] = Any("Quantity", "Qty", "Shares", "Units held", "Position", "Owned quantity", "Anzahl", "No. of shares");
        (string Field, string[] Headings)[] optional =
        [
            ("name", ["Description", "Name"]), ("price", ["Last Price", "Price", "Market Price"]), ("value", ["Market Value", "Value", $"Value ({currency})"]),
            ("currency", ["Currency", "CCY", "Denomination"]), ("side", ["Side", "Position Direction", "Way"]), ("rating", ["Analyst Rating", "Consensus"]),
            ("term", ["Term", "Holding Period"]), ("bought", ["Date Acquired", "Purchase Date"]), ("cost", ["Cost Basis", "Book Value"]),
        ];
        foreach (var (field, choices) in optional.Where(column => random.Next(2) == 0 || (column.Field == "currency" && currency == "GBP")))
        {
            headings[field] = Any(choices);
        }
    }

    private Dictionary<string, object> AddRow(string symbol, decimal quantity, decimal price)
    {
        rows.Add(new() { ["symbol"] = symbol, ["quantity"] = quantity, ["price"] = price, ["value"] = quantity * price, ["currency"] = currency, ["side"] = "Long" });
        return rows[^1];
    }

    private void AddShares(string symbol, int[] lots, decimal price)
    {
        foreach (var quantity in lots)
        {
            var row = AddRow(symbol, quantity, price * scale);
            (row["name"], row["rating"], row["term"]) = ($"Company {symbol.Length}", Any("Buy", "Sell", "Hold"), Any("Long", "Short"));
            (row["bought"], row["cost"], row["kind"]) = ($"2021-03-{10 + rows.Count}", (decimal)random.Next(900), "Stock");
        }
    }

    private void AddCash()
    {
        if (random.Next(3) == 0)
        {
            above.Add($"{Any("Total cash:", "Cash balance", "Cash")}{separator}{Show(1000 * scale)}");
            return;
        }

        AddRow(Any("$CASH", "Cash", currency, $"{currency} Cash", "Cash & Cash Investments"), 1000 * scale, 1);
        if (headings.ContainsKey("currency") && headings.GetValueOrDefault("value")?.Contains('(', StringComparison.Ordinal) != true && random.Next(2) == 0)
        {
            AddRow(Any("Cash", "EUR"), 333, 1)["currency"] = "EUR";
        }
    }

    private void AddOption(string symbol)
    {
        var row = AddRow(symbol, Any(2, -3), Any(1m, 2.5m) * scale);
        row["value"] = (decimal)row["value"] * 100;
        var (field, heading, mark) = Any<(string, string, object)>(
            ("kind", Any("Security Type", "Kind"), Any("Option", "OPT", "Call", "Equity Options")),
            ("right", Any("Put/Call", "Right"), Any("C", "P", "PUT")),
            ("strike", Any("Strike", "Strike Price"), 110m),
            ("expiry", Any("Expiry", "Expiration Date"), "2027-01-15"),
            ("name", "Description", $"{symbol} Jan 15 2027 110 Call"),
            ("symbol", headings["symbol"], $"{symbol} 270115C00110000"));
        (headings[field], row[field]) = (heading, mark);
    }

    private void AddTrap(string symbol)
    {
        var row = AddRow(symbol, 9, 100 * scale);
        var (field, usual, odd) = Any<(string, object, object)>(
            ("trade", "BUY", "SELL"), ("trade", "Bought", "Sold"), ("trade", "B", "S"), ("trade", "Kauf", "Verkauf"), ("trade", "In", "Out"),
            ("side", "Long", "Short"), ("side", "L", "S"), ("state", "Open", "Closed"), ("day", "2024-04-19", "2024-04-12"), ("level", "", 110m), ("flag", "", "P"));
        headings[field] = Any("Type", "Info", "Col7");
        rows.ForEach(other => other[field] = usual);
        row[field] = odd;
    }

    private string Show(object? cell) =>
        cell is decimal number ? number.ToString("0.00", CultureInfo.InvariantCulture).Replace('.', separator == ';' ? ',' : '.') : $"{cell}";

    private string Write()
    {
        var fields = headings.Keys.OrderBy(_ => random.Next()).ToList();
        var shuffled = rows.OrderBy(_ => random.Next()).ToList();
        if (headings.ContainsKey("value") && random.Next(2) == 0)
        {
            shuffled.Add(new() { ["symbol"] = Any("Total", "Account Total"), ["value"] = rows.Sum(row => (decimal)row["value"]) });
        }

        var lines = shuffled.Select(row => string.Join(separator, fields.Select(field => Show(row.GetValueOrDefault(field)))));
        return string.Join('|', [Any("", "My portfolio"), .. above, string.Join(separator, fields.Select(field => headings[field])), .. lines, Any("", "Prices may be delayed")]);
    }
}

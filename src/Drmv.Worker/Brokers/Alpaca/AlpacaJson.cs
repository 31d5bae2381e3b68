using System.Globalization;
using System.Text.Json.Nodes;
using Drmv.MarketData;

namespace Drmv.Worker.Brokers.Alpaca;

/// <summary>Alpaca's bodies. A field that is needed and missing is a <see cref="FormatException"/>; any other may be absent.</summary>
internal static class AlpacaJson
{
    private static readonly TimeZoneInfo NewYork = TradingCalendar.Nyse().TimeZone;
    private static readonly string[] Blocks = ["account_blocked", "trading_blocked", "trade_suspended_by_user"];

    public static MarketClock Clock(JsonNode body) => new(
        Time(body, "timestamp") ?? throw Lacks("timestamp"), (bool?)body["is_open"] ?? throw Lacks("is_open"), Time(body, "next_open") ?? throw Lacks("next_open"));

    public static BrokerAccount Account(JsonNode body) => new(
        Text(body, "id") ?? throw Lacks("id"),
        Number(body, "cash") ?? throw Lacks("cash"),
        Array.Find(Blocks, flag => (bool?)body[flag] == true)
            ?? (Text(body, "status") is not ("ACTIVE" or "PAPER_ONLY") and var status ? $"its status is {status ?? "missing"}" : null)
            ?? (Text(body, "currency") is not (null or "USD") and var currency ? $"its cash is in {currency}" : null));

    public static BrokerPosition Position(JsonNode body)
    {
        var quantity = Number(body, "qty") ?? throw Lacks("qty");
        quantity = Text(body, "side") == "short" ? -Math.Abs(quantity) : quantity;
        var price = Number(body, "current_price") ?? (quantity == 0 ? null : Number(body, "market_value") / quantity);
        return new(Text(body, "symbol") ?? throw Lacks("symbol"), quantity, Number(body, "qty_available") ?? quantity, price > 0 ? price : null);
    }

    public static Tradability Asset(JsonNode body) =>
        (bool?)body["tradable"] == false || Text(body, "status") == "inactive" ? Tradability.None
        : (bool?)body["fractionable"] == true ? Tradability.Fractions
        : Tradability.WholeShares;

    public static BrokerOrder Order(JsonNode body)
    {
        var status = Text(body, "status") ?? throw Lacks("status");
        var filled = Number(body, "filled_qty") ?? (status is "filled" or "partially_filled" ? throw Lacks("filled_qty") : 0);
        var price = Number(body, "filled_avg_price");
        return new(
            Text(body, "id") ?? throw Lacks("id"),
            new(
                Text(body, "client_order_id") ?? "",
                Text(body, "symbol") ?? "",
                Text(body, "side") == "buy" ? OrderSide.Buy : OrderSide.Sell,
                Number(body, "qty"),
                Number(body, "notional"),
                Number(body, "limit_price") ?? Number(body, "stop_price")),
            status,
            IsFinal: status is "filled" or "canceled" or "expired" or "rejected" or "replaced",
            filled,
            filled == 0 || price > 0 ? price : throw Lacks("filled_avg_price"),
            Time(body, "filled_at"));
    }

    /// <summary>Null for one that the broker has cancelled.</summary>
    public static Activity? Activity(JsonNode body)
    {
        var (id, type) = (IdOf(body), Text(body, "activity_type") ?? "unnamed");
        if (type != "FILL")
        {
            var day = Day(body, "date") ?? Day(body, "created_at");
            return Text(body, "status") == "canceled" ? null : new(id, type, KindOf(type), day, Text(body, "symbol"), Number(body, "net_amount") ?? 0);
        }

        var quantity = Math.Abs(Number(body, "qty") ?? throw Lacks("qty")) * ((Text(body, "side") ?? throw Lacks("side")) == "buy" ? 1 : -1);
        var fill = new Execution(
            Text(body, "order_id"), quantity, Number(body, "price") ?? throw Lacks("price"), Time(body, "transaction_time") ?? throw Lacks("transaction_time"));
        return new(id, type, ActivityKind.Fill, DayOf(fill.At), Text(body, "symbol"), -quantity * fill.Price) { Fill = fill };
    }

    public static string IdOf(JsonNode body) => Text(body, "id") ?? throw Lacks("id");

    public static JsonObject Write(OrderRequest order)
    {
        var body = new JsonObject
        {
            ["client_order_id"] = order.ClientId,
            ["symbol"] = order.Symbol,
            ["side"] = order.Side.Name(),
            ["type"] = order.Limit is null ? "market" : "limit",
            ["time_in_force"] = "day",
        };
        foreach (var (name, value) in ((string, decimal?)[])[("qty", order.Quantity), ("notional", order.Amount), ("limit_price", order.Limit)])
        {
            if (value is { } number)
            {
                body[name] = number.ToString("0.#########", CultureInfo.InvariantCulture);
            }
        }

        return body;
    }

    private static ActivityKind KindOf(string type) => type switch
    {
        "CSD" or "CSW" or "JNLC" or "ACATC" or "TRANS" or "JNL" => ActivityKind.CashFlow,
        "JNLS" or "ACATS" or "FOPT" => ActivityKind.ShareTransfer,
        "DIV" or "DIVCGL" or "DIVCGS" or "DIVROC" or "DIVTXEX" or "INT" or "CGD" or "PTR" => ActivityKind.Income,
        "FEE" or "DIVFEE" or "DIVFT" or "DIVNRA" or "DIVTW" or "INTNRA" or "INTTW" or "PTC" => ActivityKind.Fee,
        "SPLIT" or "SSP" => ActivityKind.Split,
        "SPIN" or "SSO" => ActivityKind.SpinOff,
        "MA" or "NC" or "REORG" or "SC" => ActivityKind.Reorganisation,
        _ => ActivityKind.Unknown,
    };

    private static string? Text(JsonNode body, string name) => body[name]?.ToString() is { Length: > 0 } text ? text : null;

    private static decimal? Number(JsonNode body, string name) => Text(body, name) is not { } text ? null
        : decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && Math.Abs(value) < 1e13m ? value
        : throw new FormatException($"{name} is not a number");

    private static DateTimeOffset? Time(JsonNode body, string name) => Text(body, name) is not { } text ? null
        : DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time) && time.Year is > 1900 and < 3000 ? time.ToUniversalTime()
        : throw new FormatException($"{name} is not a time");

    /// <summary>A day comes bare, or as its midnight in UTC, which is the evening before in New York.</summary>
    private static DateOnly? Day(JsonNode body, string name) => Time(body, name) is not { } time ? null
        : time.TimeOfDay == TimeSpan.Zero ? DateOnly.FromDateTime(time.UtcDateTime)
        : DayOf(time);

    private static DateOnly DayOf(DateTimeOffset time) => DateOnly.FromDateTime(TimeZoneInfo.ConvertTime(time, NewYork).DateTime);

    private static FormatException Lacks(string name) => new($"{name} is missing");
}

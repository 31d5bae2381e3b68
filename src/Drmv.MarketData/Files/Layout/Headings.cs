using Drmv.MarketData.Files.Cells;

namespace Drmv.MarketData.Files.Layout;

/// <summary>What a column holds, by its heading. The closes stand in the order in which they are preferred.</summary>
internal enum Field
{
    Unknown,
    AdjustedClose,
    Close,
    Price,

    /// <summary>A word for a price that could also be a ticker, such as NAV.</summary>
    MaybePrice,
    Open,
    AdjustedOpen,
    High,
    Low,
    Volume,

    /// <summary>Cash for each share, under a heading that goes with closes as traded.</summary>
    Dividend,

    /// <summary>New shares for each old one, under a heading that goes with closes as traded.</summary>
    SplitRatio,

    /// <summary>The Stock Splits column of yfinance, whose Close is adjusted unless it has an Adj Close too.</summary>
    AppliedSplit,

    /// <summary>Cash for each share, under a heading that says nothing about the closes.</summary>
    ListedDividend,

    /// <summary>New shares for each old one, under a heading that says nothing about the closes.</summary>
    ListedSplit,

    /// <summary>What a close is divided by to allow for all later splits, as CRSP and Compustat give it.</summary>
    CumulativeSplit,
    CapitalGain,
    Return,

    /// <summary>A statistic that is never a price of any kind, such as a dividend yield.</summary>
    Figure,
    Date,
    Ticker,

    /// <summary>A name or code that tells assets apart where there is no ticker.</summary>
    AssetName,

    /// <summary>A number that tells assets apart, as CRSP's PERMNO does.</summary>
    AssetNumber,
    Currency,

    /// <summary>A part of the date, such as its year.</summary>
    CalendarPart,

    /// <summary>Known not to be a close.</summary>
    Other,
}

/// <summary>The headings of price tables, in the languages that exports commonly have.</summary>
internal static class Headings
{
    private static readonly Dictionary<string, int> Fields = Index(
        (Field.AdjustedClose, "adjclose adjustedclose adjusted closeadj closeadjusted adjcloseprice adjustedcloseprice adjustedclosingprice "
            + "adjclosingprice adjprice adjustedprice priceadj priceadjusted adjustedlast adjnav adjustednav totalreturnindex adjschluss "
            + "bereinigterschlusskurs cierreajustado clotureajustee coursdeclotureajuste chiusuraaggiustata fechamentoajustado "
            + "adjcloseadjustedclosepriceadjustedforsplitsanddividendandorcapitalgaindistributions "
            + "調整後終値 終値調整 终值调整 复权收盘价 수정종가"),
        (Field.Close, "close closing closeprice closingprice closelast priceclose pxlast officialclose unadjustedclose closeunadj schluss "
            + "schlusskurs cloture coursdecloture fermeture cierre preciodecierre chiusura fechamento slotkoers slutkurs stangningskurs "
            + "closeclosepriceadjustedforsplits "
            + "lukkekurs sluttkurs paatoskurssi zamkniecie kurszamkniecia kapanis закрытие ценазакрытия 收盘 收盘价 收盤 收盤價 終値 종가"),
        (Field.Price, "price prices lastprice lasttrade lasttradedprice shareprice stockprice unitprice navpershare netassetvalue settlement "
            + "settlementprice prccd dlyprc zuletzt letzter dernier ultimo ostatnio senaste laatste precio prezzo цена 基準価額"),
        (Field.MaybePrice, "last nav value px prc ltp settle mid midprice level rate adj kurs koers cours preis prix preco cena slot"),
        (Field.Open, "open opening openprice openingprice priceopen pxopen eroffnung eroffnungskurs erster ouverture ouv apertura abertura "
            + "otwarcie открытие откр 开盘 开盘价 開盤價 始値 시가"),
        (Field.AdjustedOpen, "adjopen adjustedopen openadj"),
        (Field.High, "high highprice pxhigh hoog hoch haut plushaut maximo massimo najwyzszy"),
        (Field.Low, "low lowprice pxlow laag tief bas plusbas minimo najnizszy"),
        (Field.Volume, "volume vol totalvolume pxvolume volumen volumi volym volyymi wolumen umsatz vaihto объем 成交量 出来高 거래량"),
        (Field.Dividend, "divcash dividendamount exdividend"),
        (Field.SplitRatio, "splitfactor splitcoefficient splitratio"),
        (Field.AppliedSplit, "stocksplits"),
        (Field.ListedDividend, "dividends dividend div divamt cashdividend cashdividends dividendpershare distribution distributions dividende "
            + "dividenden dividendes dividendo dividendos"),
        (Field.ListedSplit, "split splits stocksplit splitcoef splitcoeff aktiensplit"),
        (Field.CumulativeSplit, "cfacpr dlycumfacpr ajexdi"),
        (Field.CapitalGain, "capitalgains capitalgain capgains"),
        (Field.Date, "date dates datetime timestamp time day week weekending weekend period tradedate tradingdate tradingday pricedate "
            + "opentime timeopen starttime unixtime unixtimestamp dlycaldt asof asofdate datadate observationdate refdate dt unix epoch datum data fecha dato tarih pvm дата 日期 交易日期 日付 年月日 날짜 일자"),
        (Field.Ticker, "ticker tickers symbol symbols tickersymbol stocksymbol tic sym tscode ric symbole simbolo тикер 代码 股票代码"),
        (Field.AssetName, "name code stock asset security instrument company companyname fund isin wkn cusip uniqueid"),
        (Field.AssetNumber, "permno lpermno permco gvkey secid securityid instrumentid conid"),
        (Field.CalendarPart, "year quarter month weekday dayofweek"),
        (Field.Currency, "currency ccy currencycode curcd wahrung devise moneda valuta waluta"),
        (Field.Return, "return returns ret retx dlyret dailyreturn weeklyreturn change% pctchange"),
        (Field.Figure, "yield dividendyield divyield dy eqydvdyldind marketcap mktcap curmktcap marketcapitalization marketcapitalisation pe peratio "
            + "priceearnings priceearningsratio pricetobook eps earnings beta rsi openinterest shortinterest sharesoutstanding shrout "
            + "mcap mv marketvalue aum ter expenseratio yld riskfree riskfreerate interestrate"),
        (Field.Other, "prevclose previousclose preclose priorclose avgprice averageprice bidprice askprice bid ask adjhigh adjlow adjvolume "
            + "change pricechange weight turnover vwap trades netassets totalnetassets spread total sum average mean portfoliovalue"));

    public static Field FieldOf(string heading)
    {
        heading = Currencies.SplitFrom(heading).Heading;

        // Alpha Vantage numbers its fields, as in "4. close".
        var key = CellText.Key(heading is [>= '1' and <= '9', '.', ' ', .. var numbered] ? numbered : heading);

        // A caret marks an index, whatever follows it.
        return heading.StartsWith('^') || !Fields.TryGetValue(key, out var field) ? Field.Unknown : (Field)field;
    }

    public static bool IsClose(this Field field) => field is >= Field.AdjustedClose and <= Field.MaybePrice;

    /// <summary>Whether the heading names a close and could not be a ticker.</summary>
    public static bool IsSurelyClose(this Field field) => field is >= Field.AdjustedClose and <= Field.Price;

    /// <summary>Whether the heading names a number that stands beside a close.</summary>
    public static bool IsNeverClose(this Field field) => field is (> Field.MaybePrice and < Field.Date) or Field.Other;

    /// <summary>Whether the heading names a field, in a word that is too long for a ticker.</summary>
    public static bool IsNeverTicker(string heading) => heading.Length > 5 && FieldOf(heading).IsNeverClose();

    /// <summary>Whether the heading could be that of the dates, which a column of mere numbers needs to count as them.</summary>
    public static bool NamesDates(string heading) =>
        FieldOf(heading) == Field.Date || heading is "t" or "ts" || (heading.Length > 5 && heading.Contains("date", StringComparison.OrdinalIgnoreCase));

    /// <summary>Splits a heading that holds both a ticker and a field, as XRAY.Adjusted, Close_AAPL and ('Close', 'AAPL') do.</summary>
    public static (string Ticker, Field Field)? Split(string heading)
    {
        const string Joints = " ._-:|/,(";
        const string Wrapping = " ._-:|/,()[]'\"";
        (string Ticker, Field Field)? best = null;
        heading = Currencies.SplitFrom(heading).Heading;
        for (var at = 1; heading.Length <= 80 && at < heading.Length - 1; at++)
        {
            if (Joints.Contains(heading[at]))
            {
                Consider(heading[..at], heading[at..]);
                Consider(heading[at..], heading[..at]);
            }
        }

        return best;

        // The longest field wins, so that "AAPL Adj Close" is not the Close of "AAPL Adj". A close is never the ticker.
        void Consider(string tickerPart, string fieldPart)
        {
            var ticker = tickerPart.AsSpan().Trim(Wrapping).ToString();
            var field = FieldOf(fieldPart);
            var isField = field is not (Field.Unknown or Field.MaybePrice or Field.Date or Field.Ticker or Field.AssetName or Field.AssetNumber or Field.CalendarPart);
            var isTicker = ticker.Length > 0 && !FieldOf(ticker).IsSurelyClose();
            if (isField && isTicker && (best is null || ticker.Length < best.Value.Ticker.Length))
            {
                best = (ticker, field);
            }
        }
    }

    // Held as int, for which the runtime has the dictionary ready compiled.
    private static Dictionary<string, int> Index(params ReadOnlySpan<(Field Field, string Keys)> groups)
    {
        var fields = new Dictionary<string, int>(StringComparer.Ordinal);
        foreach (var (field, keys) in groups)
        {
            foreach (var key in keys.Split(' '))
            {
                fields.Add(key, (int)field);
            }
        }

        return fields;
    }
}

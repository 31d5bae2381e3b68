namespace Drmv.MarketData.Holdings;

/// <summary>The headings that brokers give each column, as keys. Where a table has several, the earliest here wins.</summary>
internal static class HeadingKeys
{
    public static readonly string[] Symbol = Keys(
        "symbol ticker tickersymbol symbolticker symbolcusip stocksymbol securitysymbol equitysymbol tradingsymbol instrumentsymbol tickers "
        + "symbols symbole simbolo symbool kurzel mnemo mnemonique kortnamn тикер 銘柄コード 证券代码 股票代码 종목코드 epic tidm symbolisin symboolisin symboleisin simboloisin tickerisin codeisin stockcode "
        + "securitycode asxcode instrumentcode instrument financialinstrument code codigo walor slice stock security asset fund holding");

    public static readonly string[] Isin = Keys("isin isincode isinnumber securityisin");

    public static readonly string[] Description = Keys(
        "description securitydescription symboldescription equitydescription investmentname securityname instrumentname stockname fundname "
        + "companyname holdingname name company product produkt produit producto prodotto investment investments bezeichnung wertpapier "
        + "libelle naam namn navn nombre nome nazwa produto titolo название 銘柄名 证券名称 종목명 valeur stock security fund holding instrument");

    public static readonly string[] Quantity =
    [
        .. Keys("quantity qty shares sharesheld numberofshares noofshares sharequantity quantityheld units unitsheld position stuck "
            + "stuckzahl anzahl quantite cantidad quantita quantidade aantal antal antall bestand menge stucknominale nominal qte ilosc liczba titulos acciones pocet maara adet "
            + "количество 保有数量 保有株数 数量 持仓数量 证券数量 股票余额 보유수량 수량 ofshares ofunits"),
        .. Combine("total owned held current open net long position holding share numberof noof number num available avail", "quantity qty shares units"),
        .. Keys("pos positionsize sharecount sharebalance unitbalance sharesunits unitsshares quantityshares holding holdings contracts"),
    ];

    public static readonly string[] Value =
    [
        .. Keys("marketvalue mktval mktvalue currentvalue positionvalue totalvalue value positionvalueinbase marktwert kurswert wert valeur valor waarde"),
        .. Combine("current total position holding base", "marketvalue"),
        .. Keys("marketval curval presentvalue holdingvalue latestvalue endingvalue valuation valore controvalore valorisation marknadsvarde "
            + "markedsverdi markedsværdi marktwaarde valoredimercato valordemercado valoratualizado valoracion wartosc стоимость 評価額 市值 평가금액"),
    ];

    /// <summary>The value in the asset's own currency, where another column has it in the account's.</summary>
    public static readonly string[] LocalValue =
        Keys("localvalue valuelocal localmarketvalue marketvaluelocal lokalewaarde valorlocal valeurlocale valorelocale wertinlokalerwahrung");

    public static readonly string[] Price = Keys(
        "lastprice price shareprice currentprice markprice marketprice closeprice closingprice latestprice mktprice unitprice last close closing "
        + "mark ltp slotkoers koers schlusskurs schlußkurs aktuellerkurs kurs cours cloture precio prezzo prezzodimercato cotizacion precodefechamento "
        + "cena цена 現在値 市价 현재가");

    public static readonly string[] Today = Keys(
        "lastprice currentprice markprice marketprice latestprice mktprice last mark ltp marketvalue mktval mktvalue currentvalue positionvalue");

    public static readonly string[] Cash = Keys("endingcash cashbalance cash totalcash");
    public static readonly string[] Total = Keys("totalequity totalvalue accountvalue totalaccountvalue netaccountvalue netliquidation total");
    public static readonly string[] AccountNumber = Keys("accountnumber accountno accountid clientaccountid account acct konto depot");
    public static readonly string[] AccountName = Keys("accountname accountalias accountnickname accountnamenumber portfolio accounttype");
    public static readonly string[] AssetClass = Keys("securitytype sectype instrumenttype assettype assetclass assetcategory producttype");
    public static readonly string[] Currency = Keys("currency currencyprimary currencycode ccy curr wahrung devise valuta moneda divisa");
    public static readonly string[] Exchange = Keys("mic listingexchange primaryexchange exchange market venue borse beurs");
    public static readonly string[] Side = Keys("side longshort ls direction positiondirection positionside positiontype bs sign sens richtung");
    public static readonly string[] Short = Keys("short isshort shortposition shortquantity shortqty quantityshort");
    public static readonly string[] Right = Keys("right putcall callput putorcall callorput optiontype optionright cp pc");
    public static readonly string[] Multiplier = Keys("mult multiplier contractmultiplier contractsize");
    public static readonly string[] Detail = Keys("levelofdetail datadiscriminator");
    public static readonly string[] Day = Keys("reportdate asofdate asof cobdate snapshotdate valuationdate statementdate");

    public static readonly string[] Trade = Keys(
        "transactiontype transcode buysell settlementdate settledate tradeprice tradeid orderid ordertype activitytype activitydate "
        + "executiontime executionprice fillprice filledqty proceeds datesold timeinforce");

    /// <summary>Headings of orders, dividends and closed positions.</summary>
    public static readonly string[] Activity = Keys("action limitprice paydate paymentdate closedate closeddate dateclosed exitdate exitprice debit");

    private static string[] Keys(string spaced) => spaced.Split(' ');

    private static IEnumerable<string> Combine(string modifiers, string nouns) =>
        Keys(modifiers).SelectMany(modifier => Keys(nouns).SelectMany(noun => (string[])[modifier + noun, noun + modifier]));
}

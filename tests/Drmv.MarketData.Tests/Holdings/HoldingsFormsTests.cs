namespace Drmv.MarketData.Tests.Holdings;

/// <summary>
/// One account in many forms: 40 of a first ticker that closed at 100, 80 of a second that closed at 50, and 1,000 in cash.
/// In the text of a file, | stands for a line end. A portfolio is its tickers, then any currency after a semicolon, then any mapping.
/// </summary>
public sealed class HoldingsFormsTests : IDisposable
{
    private const string Rest = "|BBB,80|$CASH,1000";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("Account Number,Investment Name,Symbol,Shares,Share Price,Total Value,|1,Aaa,AAA,40,100,4000,|1,Bbb,BBB,80,50,4000,|1,Federal Money Market,VMFXX,1000,1,1000,"
        + "|||Account Number,Trade Date,Transaction Type,Symbol,Shares,|1,2026-01-05,Buy,AAA,40,")]
    [InlineData("Asset Class,Description,Ticker,Quantity,Base CCY,Local CCY,Price,Value,Local Value,As of|Equity,Aaa,AAA,40,USD,,100,4000,,12/18/2026"
        + "|Bond,Bbb Bond Fund,BBB,80,USD,,50,4000,,12/17/2026|Cash & Money Market Funds,DEPOSIT SWEEP,QQQDS,1000,USD,,1,1000,,12/18/2026"
        + "||FOOTNOTES|P,This one has not settled yet.")]
    [InlineData("COB Date,Symbol,Security Description,Account #,Quantity,Price ($),Value ($)|12/18/2026,AAA,Aaa,9X,40,100,4000|12/18/2026,BBB,Bbb,9X,80,50,4000"
        + "|12/18/2026,--,BANK DEPOSIT PROGRAM,9X,1000,1,1000")]
    [InlineData("Equity Symbol,Equity Description,Asset Class,Quantity,Cost Per Share,Market Price,Market Value,Currency|AAA,Aaa,STK,40,80,100,4000,USD"
        + "|BBB,Bbb,STK,80,40,50,4000,USD||Currency,Cash,Market Value,Total Equity|CAD,300,0,300|USD,1000,8000,9000|Combined in CAD,1670,10960,12630")]
    [InlineData("As of Date,2026-12-18|Account,Direct Investing - 123|Cash,1000|Investments,8000|Total Value,9000|Margin,5000|,"
        + "|Symbol,Market,Description,Quantity,Price,Market Value|AAA,US,Aaa,40,100,4000|BBB,US,Bbb,80,50,4000")]
    [InlineData("Financial Instrument,Position,Last,Market Value|AAA,40,100,4000|BBB,80,50,4000|AAA Jan15'27 110 CALL,-1,2,-200|USD CASH,,,1000")]
    [InlineData("symbol,name,shares,price,averageCost,equity|AAA,Aaa,40,100,80,4000|BBB,Bbb,80,50,40,4000|Buying power: $5000|Cash: $1000.00")]
    [InlineData("Instrument,Qty.,Avg. cost,LTP,Cur. val,P&L|AAA,40,80,100,4000,800|BBB,80,40,50,4000,800|Cash,,,,1000,")]
    [InlineData("Product,Symbol/ISIN,Amount,Closing,Local value,,Value in EUR|CASH & CASH FUND & FTX CASH (USD),,,,USD,1000,900|Aaa,AAA,40,100,USD,4000,3600"
        + "|Bbb,BBB,80,50,USD,4000,3600|CASH & CASH FUND & FTX CASH (EUR),,,,EUR,70,70")]
    [InlineData("Bezeichnung;Papier;Stück;Kurs;Wert in EUR|Aaa AG;AAA;40;100,00;4.000,00|Bbb AG;BBB;80;50,00;4.000,00|Guthaben;;;;1.000,00")]
    [InlineData("Investments,Shares Owned|Aaa Index Fund (AAA),40|Total Bbb Fund (BBB),80|Cash,1000")]
    [InlineData("Symbol,Position,Qty #,Analyst view,Holding term,Note|AAA,Long,40,Buy,Short,sell half|BBB,Long,80,Sell,Long,sold a 55 call|CASH,,1000,,,")]
    [InlineData("Symbol,Description,Quantity,View|AAA,BUY RITE COVERED CALL ETF,40,Buy|BBB,Bbb 500 Put Write Fund,80,Hold|CASH,,1000,")]
    [InlineData("Symbol,Quantity,Value|AAA,40,4000|AAA Total,40,4000|BBB,80,4000|Total equities,,8000|Cash,,1000|Total cash,,1000|Available cash,,900|,,9000")]
    [InlineData("Cash balance,\"$1,000.00\"|Cash available to withdraw,$400.00||Symbol,Quantity|AAA,40|BBB,80")]
    [InlineData("Cash balance:,1000||Symbol,Quantity|AAA,40" + Rest)]
    [InlineData("Total value,Cash|9000,1000||Symbol,Quantity|AAA,40|BBB,80")]
    [InlineData("Account,Symbol,Name,Quantity|One,AAA,Aaa,40|One,BBB,Bbb,80|Total cash:,1000")]
    [InlineData("Account Information,Header,Field Name,Field Value|Account Information,Data,Account,U123|Account Information,Data,Base Currency,EUR"
        + "|Open Positions,Header,DataDiscriminator,Asset Category,Currency,Symbol,Quantity,Mult,Value|Open Positions,Data,Summary,Stocks,USD,AAA,40,1,4000"
        + "|Open Positions,Data,Lot,Stocks,USD,AAA,40,,4000|Open Positions,Data,Summary,Stocks,USD,BBB,80,1,4000|Cash Report,Header,Currency Summary,Currency,Total"
        + "|Cash Report,Data,Ending Cash,Base Currency Summary,1400|Cash Report,Data,Ending Cash,EUR,500|Cash Report,Data,Ending Cash,USD,1000")]
    [InlineData("Symbol,Quantity,Acquired,Price,Term,Type|AAA,30,2020-03-16,60,Long,Cash|AAA,10,2026-11-02,95,Short,Margin|BBB,80,,,,|$CASH,1000,,,,")]
    [InlineData(",Symbol,Quantity,Held at|0,AAA,30,Roth IRA|1,AAA,10,Taxable|2,BBB,80,|3,$CASH,1000,")]
    [InlineData("Symbol,Quantity,Open Date|AAA,40,|AAA,30,2020-03-16|AAA,10,2021-03-16|BBB,80,|$CASH,1000,")]
    [InlineData("Symbol,Quantity,Cost|AAA,40,3000|,30,2000|,10,1000|BBB,80,1|17 May 2021,80,1|$CASH,1000,")]
    [InlineData("Namn;Kortnamn;Marknadsvärde;Valuta|Aaa AB;AAA;4000,00;SEK|Bbb AB;BBB;4000,00;SEK|Likvida medel;;1000,00;SEK")]
    [InlineData("Valeur;Mnémo;Quantité;Cours;Valorisation|Aaa SA;AAA;40;100,00;4000,00|Bbb SA;BBB;80;50,00;4000,00|Solde espèces;;;;1000,00")]
    [InlineData("Símbolo;Títulos;Cotización;Importe|AAA;40;100,00;4000,00|BBB;80;50,00;4000,00|Efectivo disponible;;;1000,00")]
    [InlineData("Walor;Liczba;Kurs;Wartość|AAA;40;100,00;4000,00|BBB;80;50,00;4000,00|Gotówka;;;1000,00")]
    [InlineData("銘柄コード,保有数量,現在値,評価額|AAA,40,100,4000|BBB,80,50,4000|現金,,,1000")]
    [InlineData("Тикер;Количество|AAA;40|BBB;80|Денежные средства;1000")]
    [InlineData("Stock,# of shares|\"=\"\"AAA\"\"\",40|BBB,80|CUR:USD,1000")]
    [InlineData("Instrument,Qty,Trade Price,Mark|AAA,+40,80,100|BBB,+80,40,50||Cash & Sweep Vehicle,$1000.00|OVERALL P/L YTD,$1600.00")]
    [InlineData("Symbol,Current Price,Quantity,Transaction Type|AAA,100,30,BUY|AAA,100,10,BUY|BBB,50,80,BUY|$$CASH,,1000,")]
    [InlineData("Symbol,Quantity,Action,Value,Maturity|AAA,40,Buy / Sell,4000,|BBB,80,Buy / Sell,4000,Short|CASH,,,1000,")]
    [InlineData("Symbol,Quantity,Current Value,Pay Date|AAA,40,4000,2027-01-15|BBB,80,4000,2027-02-15|CASH,,1000,")]
    [InlineData("Cash as of 12/18/2026,1000||Symbol,Quantity|AAA,40|BBB,80")]
    [InlineData("Your cash balance is $1000.00||Symbol,Quantity|AAA,40|BBB,80")]
    [InlineData("Kontosaldo;1.000,00 EUR||Symbol;Stück|AAA;40|BBB;80")]
    [InlineData("Stocks|Symbol,Quantity|AAA,40|BBB,80|CASH,1000||Option positions|Symbol,Quantity|AAA,2")]
    [InlineData("Symbol,Quantity|Equities|AAA,40|Options|AAA,2|BBB,-1|ETFs|BBB,80|Cash|USD,1000")]
    [InlineData("Options|Symbol,Quantity,Price|AAA,40,100|BBB,80,50|CASH,1000,")]
    [InlineData("Symbol,Quantity|AAA,40|BBB,80|CASH,1000||Symbol,Contracts|AAA,2")]
    [InlineData("Symbol,Shares,Contracts|AAA,40,|AAA,,2|BBB,80,|CASH,1000,")]
    public void Brokers_layouts_and_words_are_read(string text) => AssertKnown(Read(text, "AAA BBB"));

    [Theory]
    [InlineData("Kind", "Stock", "Equity Option")]
    [InlineData("Kind", "", "CALL")]
    [InlineData("Art", "Aktie", "Optionsschein")]
    [InlineData("Product", "Share", "CFD")]
    [InlineData("Put/Call", "", "P")]
    [InlineData("X", "", "C")]
    [InlineData("Strike Price", "0.00", "110")]
    [InlineData("Expiration", "--", "2027-01-15")]
    [InlineData("Multiplier", "1", "100")]
    [InlineData("Description", "AAA INC", "AAA JAN 15 2027 $110 CALL")]
    [InlineData("Name", "AAA INC", "AAA 15JAN27 110 P")]
    [InlineData("Local Symbol", "AAA", "AAA   270115C00110000")]
    [InlineData("Asset Class", "STK", "BOND")]
    [InlineData("Typ", "Aktie", "Kaufoption")]
    [InlineData("Unit", "shares", "contracts")]
    public void A_contract_is_kept_apart_from_its_share(string heading, string share, string contract)
    {
        var account = Read($"Symbol,Quantity,{heading}|AAA,3,{contract}|AAA,40,{share}|BBB,80,{share}|$CASH,1000,", "AAA BBB");
        AssertKnown(account);
        Assert.Equal(3, Assert.Single(account.Positions, held => !held.IsInPortfolio).Quantity);
    }

    [Theory]
    [InlineData("BRKB", "BRK-B")]
    [InlineData("BRK/B", "BRK.B")]
    [InlineData("BRK B", "BRKB")]
    [InlineData("NYSE:BRK.B", "BRK-B")]
    [InlineData("AAA:xnas", "AAA")]
    [InlineData("AAA US Equity", "AAA")]
    [InlineData("AAA_US_EQ", "AAA")]
    [InlineData("AAA.O", "AAA")]
    [InlineData("AAA", "AAA.TO")]
    [InlineData("TSX:RCI.B", "RCI-B.TO")]
    [InlineData("T:CA", "T.TO")]
    [InlineData("BP.", "BP.L")]
    [InlineData("VOD LN", "VOD.L")]
    [InlineData("700", "0700.HK")]
    [InlineData("BAC.PR.L", "BAC-PL")]
    [InlineData("BRK'B", "BRK-B")]
    [InlineData("BRK–B", "BRK-B")]
    [InlineData("BRK Class B", "BRK-B")]
    [InlineData("US.BRK.B", "BRK-B")]
    [InlineData("US.T", "T")]
    [InlineData("AAA (NASDAQ)", "AAA")]
    [InlineData("AAA@NYSE", "AAA")]
    [InlineData("NYSE AAA", "AAA")]
    [InlineData("AAA UN Equity", "AAA")]
    [InlineData("AAA.K", "AAA")]
    [InlineData("AAA", "AAA.IS")]
    [InlineData("BAC^L", "BAC-PL")]
    [InlineData("REI UN", "REI-UN.TO")]
    public void Another_spelling_of_a_ticker_is_matched_and_shown(string symbol, string ticker)
    {
        var account = Read($"Symbol,Quantity|{symbol},40{Rest}", $"{ticker} BBB");
        AssertKnown(account);
        Assert.Contains(account.Warnings, warning => warning.Contains($"{symbol} is taken as {ticker}", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("Symbol,Quantity|GOOGL,40|GOOG,5|GOOGL 270115C00110000,1|-GOOGL270115P90,-1" + Rest, "GOOGL BBB")]
    [InlineData("Symbol,Quantity|BRK.B,40|BRK.A,1|BRKA,1|BBB.WS,9" + Rest, "BRK-B BBB")]
    [InlineData("Symbol,Quantity|AAA.TO,40|BBB.TO,80|$CASH,1000", "AAA BBB")]
    [InlineData("Symbol,Quantity,Exchange|T,40,TSX|BBB,80,TSX|$CASH,1000,", "T.TO BBB.TO T")]
    [InlineData("Symbol,Quantity,Currency|T,40,USD|T,7,CAD|BBB,80,USD|CASH,1000,USD", "T BBB;USD")]
    [InlineData("Symbol,Quantity|T.TO,40|T,7" + Rest, "T.TO BBB;;T=outside")]
    [InlineData("Symbol,Quantity|NYSE:OLD,40" + Rest, "AAA BBB;;nyse-old=aaa")]
    [InlineData("Name,ISIN,Quantity|Aaa,NL0000000001,40|Bbb,NL0000000002,80|Cash,,1000", "AAA BBB;;NL0000000001=AAA,NL0000000002=BBB")]
    [InlineData("Symbol,ISIN,Quantity|AAA,NL0000000001,40|BBB,NL0000000002,80|Cash,,1000", "NL0000000001 NL0000000002")]
    [InlineData("Symbol,Quantity|AAA,40|BBB,80|PARK,1000|VMFXX,70", "AAA BBB;;PARK=$CASH,VMFXX=outside")]
    [InlineData("Symbol,Quantity|AAAd_EQ,40|BBBd_EQ,80|$CASH,1000", "AAA.DE BBB.DE")]
    [InlineData("Symbol,Quantity|SH600519,40|sh.600036,80|$CASH,1000", "600519.SS 600036.SS")]
    public void Other_classes_are_outside_and_the_file_or_a_mapping_settles_doubt(string text, string portfolio) => AssertKnown(Read(text, portfolio));

    [Theory]
    [InlineData("Symbol,Quantity,Ccy|AAA.L,40,GBX|BBB.L,80,GBX|CASH,10,GBP", "AAA.L BBB.L;GBp")]
    [InlineData("Symbol,Quantity|AAA.L,40|BBB.L,80|CASH,£10", "AAA.L BBB.L;GBp")]
    [InlineData("Symbol,Value (£)|AAA.L,40|BBB.L,40|CASH,10", "AAA.L BBB.L;GBp")]
    [InlineData("Symbol,Quantity,Value|AAA.L,40,40|BBB.L,80,40|CASH,,10", "AAA.L BBB.L;GBp")]
    [InlineData("Symbol,Quantity,Value|AAA.L,40,40|BBB.L,80,40|CASH,,10", "AAA.L BBB.L")]
    [InlineData("Total cash:,10.00|Code,Stock,Units held,Price (pence),Value (£)|AAA,Aaa plc,40,100,40.00|BBB,Bbb plc,80,50,40.00|,Totals,,,80.00", "AAA.L BBB.L")]
    [InlineData("Symbol,Qty,Price,Market Value £|AAA,40,100.00p,£40.00|BBB,80,50.00p,£40.00|Cash,,,£10.00", "AAA BBB")]
    [InlineData("Symbol,Quantity|AAA,40|BBB,80|Cash (GBX),100000", "AAA BBB;GBP")]
    [InlineData("Symbol,Quantity|AAA.JO,40|BBB.JO,80|ZAR,10", "AAA.JO BBB.JO;ZAc")]
    [InlineData("Symbol,Quantity,Price,Value|AAA,40,$100,$4000|BBB,80,$50,$4000|Cash,,,$1000", "AAA.TO BBB.TO;CAD")]
    public void Cash_comes_in_the_unit_of_the_closes(string text, string portfolio) => AssertKnown(Read(text, portfolio));

    [Theory]
    [InlineData("Symbol,Quantity|AAA,40|BBB,80|USD,1000|CAD,70", "AAA BBB;USD", "70.00 CAD")]
    [InlineData("Symbol,Quantity|AAA.TO,40|BBB.TO,80|US Dollar,70|Canadian Dollar,1000", "AAA.TO BBB.TO", "70.00 USD")]
    [InlineData("Symbol,Quantity,Money|AAA,40,EUR|BBB,80,EUR|Cash,1000,EUR|Cash,70,CHF", "AAA BBB", "70.00 CHF")]
    [InlineData("Symbol,Value|AAA,€4000|BBB,€4000|Cash,€1000|Cash,$70", "AAA BBB", "$70.00")]
    [InlineData("Symbol,Quantity,Currency,Value (CAD)|AAA,40,USD,5480|BBB,80,USD,5480|Cash,1000,USD,1370|Cash,70,CAD,70", "AAA BBB", "70.00 CAD")]
    [InlineData("Cash (USD),1000|Cash (EUR),70|Total cash,1080|Symbol,Quantity|AAA,40|BBB,80", "AAA BBB;USD", "70.00 EUR")]
    [InlineData("Symbol,Quantity,Denom|AAA,40,US Dollars|BBB,80,US Dollars|Cash,1000,US Dollars|Cash,70,Swedish Krona", "AAA BBB", "70.00 SEK")]
    [InlineData("Symbol,Description,Quantity|AAA,Aaa,40|BBB,Bbb,80|CASH,US dollars,1000|CASH,Canadian dollars,70", "AAA BBB;USD", "70.00 CAD")]
    [InlineData("All amounts in USD|Symbol,Quantity|AAA,40|BBB,80|Cash,1000|CAD holdings|Cash,70", "AAA BBB;USD", "70.00 CAD")]
    public void Cash_in_another_currency_is_listed_and_not_spent(string text, string portfolio, string other)
    {
        var account = Read(text, portfolio);
        AssertKnown(account);
        Assert.Equal(other, Assert.Single(account.OtherCash).ToString());
    }

    [Theory]
    [InlineData("Symbol,Quantity,What|AAA,100,Bought|AAA,60,Sold", "AAA", "lists trades, not holdings: the column 'What' holds 'Bought', 'Sold'")]
    [InlineData("Symbol,Quantity,X|AAA,100,B|ZZZ,60,S", "AAA", "the column 'X' holds 'B', 'S'")]
    [InlineData("Ticker,No. of shares,Total value,Action|AAA,100,8000,Market buy", "AAA", "the column 'Action'")]
    [InlineData("Symbol;Stück;Typ|AAA;100;Kauf|AAA;60;Verkauf", "AAA", "the column 'Typ'")]
    [InlineData("Symbol,Quantity,Description|AAA,100,YOU BOUGHT AAA INC|ZZZ,5,YOU SOLD ZZZ", "AAA", "the column 'Description'")]
    [InlineData("Symbol,Quantity,Trade Date|AAA,100,2026-01-05|AAA,-60,2026-03-16", "AAA", "a short position or a sale")]
    [InlineData("Symbol,Quantity,Flow|AAA,100,In|AAA,60,Out", "AAA", "the column 'Flow' tells the rows apart ('In' and 'Out')")]
    [InlineData("Symbol,Quantity,When|AAA,40,2026-01-05|AAA,40,2026-03-16", "AAA", "the column 'When'")]
    [InlineData("Symbol,Quantity,K|AAA,40,|AAA,2,110", "AAA", "the column 'K'")]
    [InlineData("Symbol,Quantity,Last Price|AAA,40,100|AAA,2,3.5", "AAA", "the column 'Last Price'")]
    [InlineData("Symbol,Quantity,Name|AAA,40,Aaa Inc|AAA,2,Aaa Preferred", "AAA", "the column 'Name'")]
    [InlineData("Symbol,Quantity,X|AAA,2,P|ZZZ,2,", "AAA", "column 3 (X): 'P' may mark an option")]
    [InlineData("Symbol,Quantity,Status|AAA,40,Closed", "AAA", "column 3 (Status)")]
    [InlineData("Symbol,Quantity,Type|AAA,40,Short|ZZZ,1,Margin", "AAA", "column 3 (Type): the file holds -40 of AAA")]
    [InlineData("Symbol,Quantity,Way|AAA,40,S|ZZZ,1,L", "AAA", "Only long positions")]
    [InlineData("Symbol,Quantity,Is Short|AAA,40,true", "AAA", "Only long positions")]
    [InlineData("Symbol,Quantity,Value|AAA,40,(4000)", "AAA", "Only long positions")]
    [InlineData("Symbol,Quantity,Currency|T,40,USD", "T.TO", "it is in USD and the ticker in CAD. Set HoldingsOptions.Symbols[T] to T.TO")]
    [InlineData("Symbol,Quantity,Price|T,40,27", "T.TO", "its price is over 25% from the close of 100")]
    [InlineData("Symbol,Quantity,Value|BRKB,40,400", "BRK-B", "its price is over 25%")]
    [InlineData("Symbol,Quantity|T,40|RY.TO,5", "T.TO RY.TO", "the file tells exchanges apart, as with RY.TO")]
    [InlineData("Symbol,Quantity|T.TO,40|RY.TO,5", "T BBB", "the file tells exchanges apart")]
    [InlineData("Symbol,Quantity|T.TO,40|BBB,5", "T BBB", "the file tells exchanges apart, as with BBB")]
    [InlineData("Symbol,Quantity|T.TO,40", "T;USD", "it is in CAD and the ticker in USD")]
    [InlineData("Symbol,Quantity|NYSE:T,40", "T.TO", "HoldingsOptions.Symbols[NYSE-T]")]
    [InlineData("Symbol,Quantity|AAA,40", "AAA.DE AAA.F", "could be AAA.DE or AAA.F")]
    [InlineData("Symbol,Quantity,Currency|T,40,CAD", "T;USD", "may be different companies")]
    [InlineData("Symbol,Quantity,Currency|AAA,40,CAD|BBB,80,USD", "AAA BBB", "several currencies (AAA in CAD, BBB in USD)")]
    [InlineData("Symbol,Value (EUR)|AAA,4000", "AAA;USD", "has only a value, which is in EUR")]
    [InlineData("Product,ISIN,Quantity|Aaa,NL0000000001,40|Cash,,5", "AAA", "HoldingsOptions.Symbols[NL0000000001]")]
    [InlineData("Stock,Units held|Aaa Holdings plc,40|Cash,5", "AAA", "'Aaa Holdings plc' cannot be compared")]
    [InlineData("Symbol,Quantity|OLD,40", "AAA;;OLD=AAB", "maps OLD to AAB, which is not one of the tickers")]
    [InlineData("Total cash:,2,000.00|Symbol,Quantity|AAA,40", "AAA", "line 1: the cash cannot be read for sure")]
    [InlineData("Symbol,Quantity|Long positions|BBB,80|Short positions|AAA,40", "AAA", "Only long positions")]
    [InlineData("Symbol,Quantity|BBB,80||Short positions|Symbol,Quantity|AAA,40", "AAA", "Only long positions")]
    [InlineData("Symbol,Quantity,Sens|AAA,40,Vendeur", "AAA", "Only long positions")]
    [InlineData("Symbol,Quantity,Position|AAA,40,Short Sell", "AAA", "Only long positions")]
    [InlineData("Symbol,Quantity,Sign|AAA,40,-1", "AAA", "Only long positions")]
    [InlineData("Symbol,Quantity,Account Type|AAA,40,Short", "AAA", "Only long positions")]
    [InlineData("Symbol,Quantity|AAA (short),40", "AAA", "Only long positions")]
    [InlineData("Symbol,Quantity,Description|AAA,40,AAA INC - SHORT", "AAA", "Only long positions")]
    [InlineData("Symbol,Quantity,Way|AAA,40,Borrowed|ZZZ,1,Long", "AAA", "'Borrowed' where other rows are long")]
    [InlineData("Symbol,Quantity,Event|AAA,40,Acquired|BBB,80,Disposed", "AAA", "the column 'Event' holds 'Disposed'")]
    [InlineData("Symbol,Quantity,区分|AAA,40,買付|BBB,80,売付", "AAA", "lists trades")]
    [InlineData("Symbol,Quantity,X|AAA,40,K|BBB,80,V", "AAA", "lists trades")]
    [InlineData("Symbol,Current Price,Quantity,Transaction Type|AAA,100,100,BUY|AAA,100,60,SELL", "AAA", "lists trades")]
    [InlineData("Symbol,Quantity,Open Date,Close Date|AAA,40,2025-01-06,2026-01-05", "AAA", "the column 'Close Date'")]
    [InlineData("Symbol,Quantity,Limit Price|AAA,40,95", "AAA", "the column 'Limit Price'")]
    [InlineData("Trade Date,Symbol,Quantity,Price,Net|2026-01-05,AAA,100,80,-8001|2026-02-05,AAA,60,90,5399", "AAA", "the column 'Net' holds what each row paid")]
    [InlineData("Symbol,Quantity,Currency|AAA,40,USD|Cash,70,Thai Baht", "AAA", "'Thai Baht' is not a currency that is known")]
    public void Doubt_is_refused_with_its_column_or_its_setting(string text, string portfolio, string message) =>
        Assert.Contains(message, Assert.Throws<MarketDataException>(() => Read(text, portfolio)).Message);

    [Theory]
    [InlineData("Symbol,Quantity|AAA.L,40|$CASH,10", "AAA.L;GBp", "The cash has no currency, so it is taken to be in GBp")]
    [InlineData("Symbol,Quantity|AAA.L,40|GBP,10", "AAA.L", "If they are in hundredths, set HoldingsOptions.Currency to GBp")]
    [InlineData("Symbol,Quantity|AAA,40|CAD,10", "AAA", "are taken to be in CAD")]
    [InlineData("Symbol,Quantity|AAA,40|AAA,40|$CASH,10", "AAA", "remove it if it is a sum or a copy")]
    [InlineData("Cash:,70|Symbol,Quantity|AAA,40|$CASH,10", "AAA", "line 1: this cash differs")]
    [InlineData("Symbol,Quantity|AAA,40|NL0000000002,5|$CASH,10", "AAA BBB", "'NL0000000002' cannot be compared")]
    [InlineData("Symbol,Quantity|AAA-T,40|$CASH,10", "AAA.TO", "AAA-T is left outside, although it resembles the ticker AAA.TO")]
    [InlineData("Symbol,Quantity|XYZ.AAA,40|$CASH,10", "AAA", "it resembles the ticker AAA")]
    [InlineData("Date,Symbol,Quantity,Op|2026-01-05,AAA,40,Beli|2026-02-05,BBB,80,Jual|,$CASH,10,", "AAA BBB", "If they are trades")]
    [InlineData("Available funds: $10.00|Symbol,Quantity|AAA,40", "AAA", "check that it holds no credit")]
    [InlineData("Symbol,Quantity|AAA.TO,40|$CASH,10", "AAA.TO BBB.DE", "exchanges that trade in CAD and EUR")]
    public void What_is_assumed_is_said(string text, string portfolio, string warning) => Assert.Contains(warning, Assert.Single(Read(text, portfolio).Warnings));

    [Fact]
    public void Each_account_has_its_own_cash_line_and_its_own_doubts()
    {
        var path = Write("Mine|Cash:,1000|Symbol,Quantity|AAA,40|BBB,80|Yours|Cash:,7|Symbol,Quantity|AAA,-1");

        AssertKnown(HoldingsFile.ReadOne(path, Options("AAA BBB"), names => names.ToList().IndexOf("Mine")));
        Assert.Throws<MarketDataException>(() => HoldingsFile.ReadOne(path, Options("AAA BBB"), _ => 1));
    }

    private static void AssertKnown(HoldingsAccount account)
    {
        var shares = account.Positions.Where(held => held.IsInPortfolio).Zip([100, 50], (held, close) => held.Quantity ?? held.Value / close);
        Assert.Equal([40, 80, 1000], [.. shares, account.Cash]);
        Assert.Equal(2, account.Positions.Count(held => held.IsInPortfolio));
        Assert.DoesNotContain(account.Warnings, warning => warning.Contains("Check them", StringComparison.Ordinal));
    }

    private static HoldingsOptions Options(string portfolio)
    {
        var parts = $"{portfolio};;".Split(';');
        var tickers = parts[0].Split(' ');
        return new()
        {
            Tickers = tickers,
            Closes = tickers.Zip([100m, 50m]).ToDictionary(),
            Currency = parts[1].Length > 0 ? parts[1] : null,
            Symbols = parts[2].Split(',', StringSplitOptions.RemoveEmptyEntries).ToDictionary(pair => pair.Split('=')[0], pair => pair.Split('=')[1]),
        };
    }

    private string Write(string text) => folder.Write("holdings.csv", text.Replace('|', '\n'));

    private HoldingsAccount Read(string text, string portfolio) => Assert.Single(HoldingsFile.Read(Write(text), Options(portfolio)));
}

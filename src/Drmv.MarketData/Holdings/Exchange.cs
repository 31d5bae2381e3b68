namespace Drmv.MarketData.Holdings;

/// <summary>A market on which one symbol means one security. All those of the United States are one.</summary>
/// <param name="Suffix">The usual suffix of its tickers.</param>
/// <param name="Currency">What most of its shares are priced in.</param>
internal sealed record Exchange(string Suffix, string? Currency)
{
    /// <summary>Each line has the suffix, the currency, and the other names that vendors and brokers use.</summary>
    private const string Known = """
        US USD NYSE NASDAQ NASD NSDQ NMS NYQ NYS NAS AMEX ARCA NYSEARCA NYSEAMERICAN NYSEMKT NASDAQGS NASDAQGM NASDAQCM BATS CBOE OTC OTCMKTS XNYS XNAS ARCX XASE O OQ N K P
        TO CAD TSX TSE TOR XTSE CA CT TRT
        V CAD TSXV CVE XTSX VN TRV
        NE CAD NEO NEOE
        CN CAD CSE CNSX XCNQ
        L GBP LSE LON LSEETF XLON LN UK GB
        DE EUR XETRA XETR ETR IBIS GER GY GR DEX XET
        F EUR FRA FWB XFRA
        BE EUR BER XBER
        DU EUR DUS XDUS
        HA EUR HAN XHAN
        HM EUR HAM XHAM
        MU EUR MUN XMUN
        SG EUR STU XSTU
        AT EUR ATH XATH
        RG EUR XRIS
        TL EUR XTAL
        VS EUR XLIT
        PA EUR EPA XPAR SBF FP FR
        AS EUR AMS XAMS AEB NA NL
        BR EUR EBR XBRU
        MI EUR BIT MIL XMIL IM
        MC EUR BME XMAD SM
        LS EUR ELI XLIS
        VI EUR VIE XWBO
        IR EUR XDUB
        HE EUR HEL XHEL
        SW CHF SWX SIX EBS XSWX VX
        ST SEK STO XSTO
        CO DKK CPH XCSE
        OL NOK OSL XOSL
        WA PLN WSE GPW XWAR
        AX AUD ASX XASX AU
        NZ NZD NZX NZE XNZE
        T JPY TYO XTKS JP
        HK HKD HKG HKEX SEHK XHKG
        SS CNY SHA SSE XSHG SH SHH
        SZ CNY SHE SZSE XSHE SHZ
        KS KRW KRX XKRX
        TW TWD TPE TWSE XTAI
        SI SGD SGX XSES
        NS INR NSE XNSE
        BO INR BSE BOM XBOM
        JO ZAR JSE XJSE
        TA ILS TLV TASE XTAE
        SA BRL BVMF BMFBOVESPA SAO
        MX MXN BMV XMEX
        BA ARS BCBA XBUE
        SN CLP XSGO
        BD HUF XBUD
        IC ISK XICE
        IS TRY IST BIST XIST
        SR SAR TADAWUL XSAU
        QA QAR DSMD
        KQ KRW KOSDAQ XKOS
        TWO TWD TPEX
        BK THB BKK XBKK
        JK IDR IDX XIDX
        KL MYR KLSE XKLS
        """;

    private static readonly Dictionary<string, Exchange> ByName = Known.Split('\n', StringSplitOptions.TrimEntries)
        .Select(line => line.Split(' '))
        .SelectMany(words => words.Where((_, place) => place != 1), (words, name) => (name, new Exchange(words[0], words[1])))
        .ToDictionary(StringComparer.OrdinalIgnoreCase);

    public bool IsAmerican => Suffix == "US";

    /// <summary>London lists many funds in dollars and euros, so its suffix rules out no currency.</summary>
    public string? CertainCurrency => Suffix == "L" ? null : Currency;

    public static Exchange? Named(string name) => ByName.GetValueOrDefault(string.Concat(name.Where(char.IsLetter)));
}

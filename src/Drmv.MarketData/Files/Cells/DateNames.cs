namespace Drmv.MarketData.Files.Cells;

/// <summary>
/// The words in dates, in English, German, French, Spanish, Italian, Portuguese, Dutch and Swedish. All are unaccented keys.
/// </summary>
internal static class DateNames
{
    private static readonly string[][] Months = Array.ConvertAll(
    [
        "january januar janner janvier enero gennaio janeiro januari",
        "february februar fevrier febrero febbraio fevereiro februari",
        "march marz mrz mars marzo marco maart mrt",
        "april avril abril aprile",
        "may mai mayo maggio maio mei maj",
        "june juni juin junio giugno junho",
        "july juli juillet julio luglio julho",
        "august aout agosto augustus augusti",
        "september septembre septiembre settembre setembro",
        "october oktober octobre octubre ottobre outubro",
        "november novembre noviembre novembro",
        "december dezember decembre diciembre dicembre dezembro",
    ], (string names) => names.Split(' '));

    private static readonly HashSet<string> Fillers = CellText.Set(
        "st nd rd th of de at z 年 月 日 년 월 일 mon tue tues wed thu thur thurs fri sat sun monday tuesday wednesday thursday friday "
        + "saturday sunday mo di mi do fr sa so montag dienstag mittwoch donnerstag freitag lundi mardi mercredi jeudi vendredi "
        + "lunes martes miercoles jueves viernes");

    /// <summary>The month that a name or its first three or more letters stand for; 0 where there is not exactly one.</summary>
    public static int Month(string word)
    {
        var found = 0;
        for (var month = 1; word.Length >= 3 && month <= Months.Length; month++)
        {
            foreach (var name in Months[month - 1])
            {
                if (name.StartsWith(word, StringComparison.Ordinal))
                {
                    found = found == 0 || found == month ? month : -1;
                }
            }
        }

        return Math.Max(found, 0);
    }

    /// <summary>Whether the word adds nothing to a date, as a weekday does not.</summary>
    public static bool IsFiller(string word) => Fillers.Contains(word);
}

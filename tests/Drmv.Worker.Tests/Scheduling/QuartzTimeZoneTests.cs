using Drmv.Worker.Scheduling;
using Quartz;

namespace Drmv.Worker.Tests.Scheduling;

public sealed class QuartzTimeZoneTests
{
    [Theory]
    [InlineData("America/New_York")]
    [InlineData("Europe/Dublin")]
    [InlineData("Australia/Lord_Howe")]
    [InlineData("Africa/Casablanca")]
    [InlineData("Asia/Kolkata")]
    [InlineData("UTC")]
    public void A_stored_zone_fires_at_the_local_time_through_every_change_of_the_clocks(string name)
    {
        QuartzTimeZones.Register();
        var cron = new CronExpression("0 30 20 * * ?", Quartz.TimeZones.FindById(QuartzTimeZones.For(MarketData.TimeZones.Find(name)).Id));
        var zone = NodaTime.DateTimeZoneProviders.Tzdb[name];

        for (var day = new NodaTime.LocalDate(2024, 1, 1); day.Year < 2032; day = day.PlusDays(1))
        {
            var due = zone.AtStrictly(day.At(new(20, 30))).ToDateTimeOffset();
            Assert.Equal(due, cron.GetNextValidTimeAfter(due.AddHours(-22)));
        }
    }

    [Fact]
    public async Task A_cluster_fires_its_stored_trigger_on_a_machine_with_no_zone_data()
    {
        var store = await PostgresServer.NewDatabaseAsync();
        using var workspace = new Workspace();
        workspace.Environment["TZDIR"] = Directory.CreateDirectory(workspace.Folder.PathOf("no-zones")).FullName;

        using var daemon = new DaemonProcess(workspace, "run --store", store, "--set", "Schedule:Cron=* * * * * ?");

        await daemon.Log.WaitForAsync("already decided", times: 2);
        Assert.Equal(0, daemon.Log.Count("Z error: "));
    }
}

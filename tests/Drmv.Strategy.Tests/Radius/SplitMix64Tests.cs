using Drmv.Strategy.Radius;

namespace Drmv.Strategy.Tests.Radius;

public class SplitMix64Tests
{
    [Fact]
    public void The_sequence_never_changes()
    {
        var generator = new SplitMix64(1234567);

        ulong[] drawn = [generator.Next(), generator.Next(), generator.Next()];

        Assert.Equal([6457827717110365317, 3203168211198807973, 9817491932198370423], drawn);
    }

    [Fact]
    public void Neighbouring_seeds_and_streams_share_no_draws()
    {
        var drawn = new HashSet<ulong>();
        for (var seed = -10; seed < 10; seed++)
        {
            for (var stream = 0; stream < 50; stream++)
            {
                var generator = SplitMix64.ForStream(seed, stream);
                drawn.UnionWith([generator.Next(), generator.Next(), generator.Next()]);
            }
        }

        Assert.Equal(20 * 50 * 3, drawn.Count);
    }
}

using System.Numerics;
using System.Text;
using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.Worker.Brokers.Books;

namespace Drmv.Worker.Storage.Format;

/// <summary>A row as it is stored: a JSON body, and a checksum that shows a later change to it.</summary>
internal abstract record StoredRow(string Body, long Checksum)
{
    public bool IsIntact => Checksum == ComputeChecksum();

    /// <summary>How messages name the row.</summary>
    public abstract string Describe();

    /// <summary>CRC-32C of the label, a line feed, the body and any bytes.</summary>
    public long ComputeChecksum() => Crc32C(Bytes(), Crc32C(Encoding.UTF8.GetBytes($"{Label()}\n{Body}"), uint.MaxValue)) ^ uint.MaxValue;

    /// <summary>The columns beside the body that the checksum covers.</summary>
    protected virtual string Label() => "";

    protected virtual byte[] Bytes() => [];

    private static uint Crc32C(byte[] bytes, uint sum)
    {
        foreach (var value in bytes)
        {
            sum = BitOperations.Crc32C(sum, value);
        }

        return sum;
    }
}

internal abstract record StoredRow<T>(string Body, long Checksum) : StoredRow(Body, Checksum)
{
    /// <summary>Reads the body whatever the checksum says.</summary>
    /// <exception cref="StoredFormatException">The body is not in the format.</exception>
    public T Parse() => Field.Parse(Body, Read);

    /// <exception cref="StoredFormatException">The row is not as it was written.</exception>
    public T ParseIntact() => IsIntact ? Parse() : throw new StoredFormatException($"{Describe()} has changed since it was written");

    protected abstract T Read(Field body);
}

internal sealed record AccountRow(string Name, long Version, string Body, long Checksum) : StoredRow<Account>(Body, Checksum)
{
    private const string Broker = "broker";

    public static AccountRow Of(string name, long version, Account account, BrokerState? broker)
    {
        var body = AccountFormat.Write(account);
        if (broker is not null)
        {
            body[Broker] = BrokerFormat.Write(broker);
        }

        var row = new AccountRow(name, version, body.ToJsonString(), 0);
        return row with { Checksum = row.ComputeChecksum() };
    }

    /// <summary>Null for a simulated account.</summary>
    /// <exception cref="StoredFormatException">The body is not in the format.</exception>
    public BrokerState? ParseBroker() => Field.Parse(Body, body => body.Optional(Broker) is { } state ? BrokerFormat.ReadState(state) : null);

    public override string Describe() => $"the account of portfolio {Name}";

    protected override Account Read(Field body) => AccountFormat.Read(body);
}

internal sealed record CommitRow(long Version, string Body, long Checksum) : StoredRow<CommitHeader>(Body, Checksum)
{
    public static CommitRow Of(long version, CommitHeader header)
    {
        var row = new CommitRow(version, CommitFormat.Write(header).ToJsonString(), 0);
        return row with { Checksum = row.ComputeChecksum() };
    }

    public override string Describe() => $"commit {Version}";

    protected override CommitHeader Read(Field body) => CommitFormat.Read(body);
}

/// <param name="Place">Its place in the commit, from 1.</param>
internal sealed record EventRow(long Version, long Place, string Kind, string Body, long Checksum) : StoredRow<AccountEvent>(Body, Checksum)
{
    public static EventRow Of(long version, long place, AccountEvent happened)
    {
        var (kind, body) = EventFormat.Write(happened);
        var row = new EventRow(version, place, kind, body.ToJsonString(), 0);
        return row with { Checksum = row.ComputeChecksum() };
    }

    public override string Describe() => $"event {Place} of commit {Version} ({Kind})";

    protected override AccountEvent Read(Field body) => EventFormat.Read(Kind, body);

    protected override string Label() => Kind;
}

internal sealed record WeekRow(long Version, string Week, string Status, string Body, long Checksum) : StoredRow<WeekRecord>(Body, Checksum)
{
    public static WeekRow Of(long version, WeekRecord week)
    {
        var row = new WeekRow(version, Stored.Day(week.Week), StoredNames.NameOf(week.Status), WeekFormat.Write(week).ToJsonString(), 0);
        return row with { Checksum = row.ComputeChecksum() };
    }

    public override string Describe() => $"the record of week {Week}";

    protected override WeekRecord Read(Field body) => WeekFormat.Read(StoredNames.StatusOf(Status), body);

    protected override string Label() => $"{Week} {Status}";
}

internal sealed record InputsRow(string Week, string Body, byte[] Returns, long Checksum) : StoredRow<DecisionInputs>(Body, Checksum)
{
    public static InputsRow Of(DateOnly week, DecisionInputs inputs)
    {
        var row = new InputsRow(Stored.Day(week), InputsFormat.Write(inputs).ToJsonString(), InputsFormat.WriteReturns(inputs.Window), 0);
        return row with { Checksum = row.ComputeChecksum() };
    }

    public override string Describe() => $"the inputs of week {Week}";

    protected override DecisionInputs Read(Field body) => InputsFormat.Read(body, Returns);

    protected override string Label() => Week;

    protected override byte[] Bytes() => Returns;
}

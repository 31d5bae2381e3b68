using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Drmv.Worker.Brokers.Books;

namespace Drmv.Worker.Storage.Format;

/// <summary>The stored form of a broker's events and state. Those types have the stored shapes, so a serializer maps them.</summary>
internal static class BrokerFormat
{
    private static readonly Dictionary<string, Type> Kinds = new()
    {
        ["broker-linked"] = typeof(BrokerLinked),
        ["activities-read"] = typeof(ActivitiesRead),
        ["activity-booked"] = typeof(ActivityBooked),
        ["outside-listed"] = typeof(OutsideListed),
        ["target-set"] = typeof(TargetSet),
        ["pass-ended"] = typeof(PassEnded),
        ["doubt-raised"] = typeof(DoubtRaised),
        ["approved"] = typeof(DecisionApproved),
        ["paused"] = typeof(TradingPaused),
        ["resumed"] = typeof(TradingResumed),
        ["order-stored"] = typeof(OrderStored),
        ["order-ended"] = typeof(OrderEnded),
    };

    private static readonly JsonSerializerOptions Options = new()
    {
        TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        NumberHandling = JsonNumberHandling.WriteAsString | JsonNumberHandling.AllowReadingFromString,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false) },
        IgnoreReadOnlyProperties = true,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public static (string Kind, JsonObject Body) Write(BrokerEvent happened) =>
        (Kinds.Single(kind => kind.Value == happened.GetType()).Key, JsonSerializer.SerializeToNode(happened, happened.GetType(), Options)!.AsObject());

    /// <summary>Null where the kind is not one of these.</summary>
    public static BrokerEvent? ReadEvent(string kind, Field body) => Kinds.TryGetValue(kind, out var type) ? (BrokerEvent)Read(body, type) : null;

    public static JsonNode? Write(BrokerState? state) => state is null ? null : JsonSerializer.SerializeToNode(state, Options);

    public static BrokerState ReadState(Field body) => (BrokerState)Read(body, typeof(BrokerState));

    private static object Read(Field body, Type type)
    {
        try
        {
            return body.Object().Deserialize(type, Options)!;
        }
        catch (JsonException refusal)
        {
            throw new StoredFormatException($"the broker's record cannot be read at {refusal.Path}");
        }
    }
}

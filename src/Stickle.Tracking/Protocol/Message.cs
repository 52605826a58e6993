using System.Text.Json;
using Stickle.Facts;
using Stickle.Time;

namespace Stickle.Protocol;

/// <summary>One message of Segment's protocol, with what its batch says of all its messages.</summary>
internal sealed record Message(JsonElement Json, JsonElement BatchContext, JsonElement BatchSentAt, Instant ReceivedAt)
{
    // As seconds this is the year 5138, and as milliseconds 1973.
    private const decimal FirstMilliseconds = 100_000_000_000;

    public string? Id => Json.Member("messageId").Text();

    public JsonElement Properties => Object("properties");

    /// <summary>The batch's context, then the message's own, whose members replace those of the same name.</summary>
    public IEnumerable<JsonProperty> WholeContext => BatchContext.Members().Concat(Json.Member("context").Members());

    /// <summary>
    /// A time that the sender chose is taken as it is. One from the sender's clock is moved by how far that clock is off.
    /// </summary>
    public Instant At
    {
        get
        {
            if (Time(Json.Member("timestamp"), "timestamp") is { } stated)
            {
                return stated;
            }

            var sentAt = TimeOrNull(Json.Member("sentAt")) ?? TimeOrNull(BatchSentAt) ?? ReceivedAt;
            return Time(Json.Member("originalTimestamp"), "originalTimestamp") is { } original
                ? new(original.Microseconds + ReceivedAt.Microseconds - sentAt.Microseconds)
                : ReceivedAt;
        }
    }

    public JsonElement Context(string name) =>
        Json.Member("context").Member(name) is var own && own.IsMissing() ? BatchContext.Member(name) : own;

    /// <summary>A member that must be an object if it is there. PHP writes an empty one as <c>[]</c>.</summary>
    public JsonElement Object(string name) =>
        Json.Member(name) is var json && (json.ValueKind == JsonValueKind.Object || json.IsMissing() || json.GetRawText() == "[]")
            ? json
            : throw new StickleInputException($"'{name}' must be an object, not {StoredText.Quote(json.GetRawText())}.");

    /// <summary>An id of someone. Two that differ only in a replaced character must not become one person.</summary>
    public string? Key(string name) => Json.Member(name) switch
    {
        var json when json.IsMissing() => null,
        var json when json.Text() is { } text && !text.Contains('\uFFFD') => text,
        _ => throw new StickleInputException($"'{name}' must be a number, or text with no NUL and no broken character."),
    };

    private static Instant? Time(JsonElement json, string name) => json.IsMissing()
        ? null
        : TimeOrNull(json) ?? throw new StickleInputException(
            $"'{name}' must be an ISO 8601 time, or seconds or milliseconds since 1970, "
                + $"not {StoredText.Quote(json.ToString())}.");

    private static Instant? TimeOrNull(JsonElement json) => json.Number() switch
    {
        >= 0 and < FirstMilliseconds and var seconds => new((long)(seconds * 1_000_000)),
        >= 0 and < FirstMilliseconds * 1_000 and var milliseconds => new((long)(milliseconds * 1_000)),
        _ => IsoText.DateAndTime(json.Text())
            ?? (IsoText.Date(json.Text()) is { } day ? Instant.From(day.ToDateTime(TimeOnly.MinValue)) : null),
    };
}

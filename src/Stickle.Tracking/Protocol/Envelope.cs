using System.Text;
using System.Text.Json;
using Stickle.Facts;
using Stickle.Operations;

namespace Stickle.Protocol;

/// <summary>
/// A body cut into its messages, none of them parsed yet, so that one which is too large or too deep fails alone.
/// </summary>
internal sealed class Envelope
{
    public const int MaxMessageBytes = 64 * 1024;

    private const int MaxDepth = 32;

    private static readonly string[] Shared = ["writeKey", "context", "sentAt", "leaving"];

    private readonly Dictionary<string, ReadOnlyMemory<byte>> _members = [];

    public List<ReadOnlyMemory<byte>> Messages { get; } = [];

    /// <param name="body">A JSON object.</param>
    /// <param name="list">The member that holds the messages, or null if the body is itself the one message.</param>
    /// <param name="maxMessages">The most that it may hold.</param>
    public static Envelope Split(ReadOnlyMemory<byte> body, string? list, int maxMessages)
    {
        var (envelope, hasList) = (new Envelope(), false);
        var reader = new Utf8JsonReader(body.Span, new JsonReaderOptions { MaxDepth = int.MaxValue });
        try
        {
            if (!reader.Read() || reader.TokenType != JsonTokenType.StartObject)
            {
                throw RefusedCall.Malformed("The body must be a JSON object.");
            }

            while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
            {
                var name = Encoding.UTF8.GetString(reader.ValueSpan);
                if (reader.Read() && name == list && reader.TokenType == JsonTokenType.StartArray)
                {
                    hasList = true;
                    while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
                    {
                        envelope.Messages.Add(envelope.Messages.Count < maxMessages
                            ? Take(ref reader, body)
                            : throw RefusedCall.TooLarge($"A batch may have {maxMessages:N0} messages."));
                    }
                }
                else if (Take(ref reader, body) is var value && Shared.Contains(name))
                {
                    envelope._members[name] = value;
                }
            }

            // Throws at anything after the object, which would otherwise be acknowledged and lost.
            reader.Read();
        }
        catch (JsonException error)
        {
            throw RefusedCall.Malformed($"The body is not JSON. {error.Message}");
        }

        envelope.Messages.AddRange(list is null ? [body] : []);
        return hasList || list is null ? envelope : throw RefusedCall.Malformed($"The body must have an array named '{list}'.");
    }

    /// <summary>Whatever no database could hold has become U+FFFD, so reading the result never throws.</summary>
    public static JsonElement Parse(ReadOnlyMemory<byte> json)
    {
        try
        {
            return json.Length <= MaxMessageBytes
                ? JsonElement.Parse(
                    EventProperties.CleanEscapes(Encoding.UTF8.GetString(json.Span)), new() { MaxDepth = MaxDepth })
                : throw new StickleInputException($"A message may have {MaxMessageBytes} bytes; this one has {json.Length}.")
                {
                    Reason = RejectReason.TooLarge,
                };
        }
        catch (JsonException error)
        {
            throw new StickleInputException($"A message may be {MaxDepth} levels deep.", error);
        }
    }

    /// <summary>A member that all the messages share. One that is past the limits of a message counts as missing.</summary>
    public JsonElement Member(string name)
    {
        try
        {
            return _members.TryGetValue(name, out var json) ? Parse(json) : default;
        }
        catch (StickleInputException)
        {
            return default;
        }
    }

    public int SizeOf(string name) => _members.GetValueOrDefault(name).Length;

    private static ReadOnlyMemory<byte> Take(ref Utf8JsonReader reader, ReadOnlyMemory<byte> body)
    {
        var start = (int)reader.TokenStartIndex;
        reader.Skip();
        return body[start..(int)reader.BytesConsumed];
    }
}

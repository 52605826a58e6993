using System.Text.Json;
using Stickle.Facts;

namespace Stickle.Filters.Json;

/// <summary>The members of one object in filter JSON.</summary>
internal sealed class JsonMembers
{
    private readonly JsonPart _owner;
    private readonly Dictionary<string, JsonPart> _members = [];

    public JsonMembers(JsonPart owner)
    {
        _owner = owner.Value.ValueKind == JsonValueKind.Object ? owner : throw owner.Expected("an object");
        foreach (var member in owner.Value.EnumerateObject())
        {
            var part = new JsonPart(member.Value, $"{owner.Path}.{StoredText.Quote(member.Name)[1..^1]}");
            if (!_members.TryAdd(member.Name, part))
            {
                throw part.Error("The key appears twice.");
            }
        }
    }

    public JsonPart? Optional(string key) => _members.TryGetValue(key, out var part) ? part : null;

    public JsonPart Required(string key) => Optional(key) ?? throw _owner.Error($"The key \"{key}\" is missing.");

    /// <summary>Refuses every other key. It comes before other checks, since a misspelt key is the likelier cause.</summary>
    public void Allow(params IEnumerable<string> keys)
    {
        var allowed = keys.Distinct().ToList();
        foreach (var (key, part) in _members.Where(member => !allowed.Contains(member.Key)))
        {
            throw part.Error($"Unknown key {StoredText.Quote(key)}. The keys here are: {string.Join(", ", allowed)}.");
        }
    }

    public (string Key, JsonPart Part)? AtMostOne(string what, IEnumerable<string> keys) =>
        keys.Where(_members.ContainsKey).ToList() switch
        {
            [] => null,
            [var key] => (key, _members[key]),
            var several => throw _owner.Error(
                $"It has more than one {what}: {string.Join(", ", several)}. Put each in an object of its own, "
                    + $"under \"all\" or \"any\"."),
        };

    public (string Key, JsonPart Part) One(string what, IEnumerable<string> keys) =>
        AtMostOne(what, keys) ?? throw _owner.Error($"It needs a {what}: one of {string.Join(", ", keys)}.");
}

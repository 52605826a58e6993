using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Stickle.Filters.Json;

internal static partial class FilterWriter
{
    private static JsonObject Behaviour(BehaviourNode node) => node switch
    {
        SeenNode seen => Object(
            (Word(seen.Seen), Step(seen.Source with { Where = null })),
            Where(seen.Source),
            Test(seen.Test)),
        SequenceNode sequence => Object(
            ("sequence", new JsonArray([.. sequence.Steps.Select(Step)])),
            ("within", Length(sequence.Within)),
            ("without", sequence.Without is null ? null : Step(sequence.Without)),
            ("during", Bounds(sequence.During))),
        UnfollowedNode unfollowed => Object(
            ("did", Step(unfollowed.Did)),
            ("notFollowedBy", Step(unfollowed.NotFollowedBy)),
            ("within", Length(unfollowed.Within)),
            ("during", Bounds(unfollowed.During))),
        RegularNode regular => About(
            regular.Source,
            ("lifecycle", "regularly"),
            ("times", regular.Times),
            ("periods", regular.Periods),
            ("ofLast", regular.OfLast),
            ("interval", Word(regular.Interval))),
        PauseNode pause => About(
            pause.Source,
            ("lifecycle", pause.Recent is null ? "stopped" : "restarted"),
            ("active", Length(pause.Active)),
            ("quiet", Length(pause.Quiet)),
            ("recent", Length(pause.Recent))),
        _ => throw new UnreachableException(),
    };

    private static JsonObject About(Source source, params (string Key, JsonNode? Value)[] members) =>
        Object([(Word(source.Kind), Names(source)), ("property", source.Property), Where(source), .. members]);

    private static JsonNode Step(Source source) => source is { Kind: SourceKind.EventCount, Where: null }
        ? Names(source)
        : Object((source.Kind == SourceKind.RequestCount ? "request" : "event", Names(source)), Where(source));

    private static JsonNode Names(Source source) => source switch
    {
        { Kind: SourceKind.SessionCount } or { Reach: Reach.Any } => (JsonNode)true,
        { Reach: Reach.OneOf } => new JsonArray([.. source.Names.Select(name => (JsonNode)name)]),
        { Reach: Reach.Under } => Object(("under", source.Name)),
        _ => (JsonNode)source.Name,
    };

    private static (string, JsonNode?) Where(Source source) => ("where", source.Where is null ? null : ToJson(source.Where));

    private static string? Length(TimeSpan? span) => span is { } length ? StickleTime.TextOf(length) : null;
}

using Stickle.Anonymous;
using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Models;
using Stickle.Queueing;
using Stickle.Time;

namespace Stickle.Tests.Lifecycle;

/// <summary>Tracks anonymous ids as the endpoints do.</summary>
internal static class Visitors
{
    public static StickleModel Users(this TestApp<AppDb> app) => app.Get<StickleRuntime>().Models.Named("user");

    public static Fact Did(
        this TestApp<AppDb> app, string visitor, string name, DateTimeOffset at, decimal? value = null, string? id = null) =>
        FactRules.Event(app.Users().Anonymous, visitor, name, Instant.From(at), value, """{"from": "ad"}""", id, offline: false);

    public static Fact Saw(this TestApp<AppDb> app, string visitor, string path, string? route, DateTimeOffset at) =>
        FactRules.Request(app.Users().Anonymous, visitor, path, route, Instant.From(at), properties: null, id: null);

    public static Fact Had(this TestApp<AppDb> app, string visitor, string name, object value, DateTimeOffset at) =>
        FactRules.Attribute(app.Users().Anonymous, visitor, name, value, Instant.From(at));

    public static Task StoreAsync(this TestApp<AppDb> app, params Fact[] facts) =>
        Task.WhenAll(facts.Select(fact => app.Get<FactQueue>().StoreAsync(fact, default)));

    public static Task<MergeResult> MergeAsync(this TestApp<AppDb> app, string visitor, long user) =>
        app.Get<AnonymousMerger>().MergeAsync(app.Users(), visitor, user, default);
}

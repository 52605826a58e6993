using System.Text.Json;
using Stickle.Facts;
using Stickle.Models;

namespace Stickle.Listeners;

/// <summary>What listeners are told of a stored fact.</summary>
internal static class Notifications
{
    public static IReadOnlyList<Type> Types { get; } = [typeof(EventTracked), typeof(PageViewed), typeof(AttributeChanged)];

    /// <summary>Null for a fact that is no news.</summary>
    public static Type? TypeOf(Fact fact) => fact switch
    {
        { Quiet: true } or { Moved: true } => null,
        EventFact { Metric.Kind: MetricKind.Event } => typeof(EventTracked),
        EventFact => typeof(PageViewed),
        AttributeFact { Replaced: not null } => typeof(AttributeChanged),
        _ => null,
    };

    public static FactNotification Of(Fact fact, ModelCatalog models)
    {
        var model = models.All.First(known => known.Id == fact.Model.Id || known.Anonymous.Id == fact.Model.Id);
        var visitor = fact.Model.IsAnonymous ? (string)fact.Subject : null;
        var key = visitor is null ? model.EntityKeyOf(fact.Subject) : null;
        var (name, at) = (fact.Metric.Name, new DateTimeOffset(fact.At.Utc));
        return fact switch
        {
            EventFact { Metric.Kind: MetricKind.Event } tracked => new EventTracked
            {
                Model = model.Name,
                Key = key,
                AnonymousId = visitor,
                At = at,
                Name = name,
                Value = tracked.Value,
                Properties = JsonElement.Parse(tracked.Properties ?? "{}"),
                Id = tracked.Id,
                Offline = tracked.Offline,
            },
            EventFact request => new PageViewed
            {
                Model = model.Name,
                Key = key,
                AnonymousId = visitor,
                At = at,
                Path = name,
                Route = request.IsOwnRoute ? name : request.Route?.Name,
                Properties = JsonElement.Parse(request.Properties ?? "{}"),
            },
            _ => new AttributeChanged
            {
                Model = model.Name,
                Key = key,
                AnonymousId = visitor,
                At = at,
                Name = name,
                OldValue = StickleValue.Of(((AttributeFact)fact).Replaced!.Text),
                NewValue = StickleValue.Of(((AttributeFact)fact).Value.Text),
            },
        };
    }
}

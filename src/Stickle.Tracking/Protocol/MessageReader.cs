using System.Text.Json;
using Stickle.Attributes;
using Stickle.Browser;
using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Models;
using Stickle.Requests;
using Stickle.Time;

namespace Stickle.Protocol;

/// <summary>What each type of message means.</summary>
internal sealed class MessageReader(StickleRuntime runtime, UserModels models, AttributeCatalog attributes)
{
    public MessageChanges Read(int index, Message message, string? type)
    {
        var none = new MessageChanges(index, message.Id, []);
        return type?.ToUpperInvariant() switch
        {
            "TRACK" => none with { Facts = [Event(message)] },
            "PAGE" or "SCREEN" => none with { Facts = [View(message)] },
            "IDENTIFY" => none with
            {
                Facts = Traits(message, models.RequiredUser, SubjectOf(message), message.Context("traits")),
                Merge = MergeOf(message.Key("anonymousId"), message.Key("userId")),
                Introduced = message.Key("userId") is null ? null : SubjectOf(message),
            },
            "GROUP" => Group(message, none),
            "ALIAS" => none with
            {
                Merge = MergeOf(message.Key("previousId") ?? message.Key("anonymousId"), message.Key("userId"))
                    ?? throw new StickleInputException("An alias needs a 'previousId' and a 'userId'."),
                IsAlias = true,
            },
            _ => throw new StickleInputException(
                "A message must be an object whose 'type' is track, identify, page, screen, group or alias."),
        };
    }

    private Subject SubjectOf(Message message) =>
        message.Key("userId") is { } user ? new(models.RequiredUser, models.RequiredUser.ParseKey(user))
        : message.Key("anonymousId") is { } id ? new(models.RequiredUser.Anonymous, models.RequiredUser.Anonymous.ParseKey(id))
        : throw new StickleInputException("A message needs a 'userId' or an 'anonymousId'.");

    private (string, object)? MergeOf(string? anonymousId, string? userId) => anonymousId is null || userId is null
        ? null
        : (models.RequiredUser.Anonymous.ParseKey(anonymousId), models.RequiredUser.ParseKey(userId));

    private EventFact Event(Message message)
    {
        var (model, key) = SubjectOf(message);
        return FactRules.Event(
            model,
            key,
            message.Json.Member("event").Text() ?? throw new StickleInputException("A track message needs an 'event'."),
            message.At,
            message.Properties.Amount(),
            MessageProperties.Of(message, isView: false, runtime.Options.Requests),
            message.Id,
            offline: message.Context("active").ValueKind == JsonValueKind.False);
    }

    private EventFact View(Message message)
    {
        var (model, key) = SubjectOf(message);
        var (own, page) = (message.Properties, message.Context("page"));
        var url = own.Member("path").Text() ?? own.Member("url").Text()
            ?? page.Member("path").Text() ?? page.Member("url").Text();
        var path = url is null
            ? (message.Json.Member("name").Text() ?? own.Member("name").Text())
            : PageAddress.Split(url).Path.Value;
        var properties = MessageProperties.Of(message, isView: true, runtime.Options.Requests);
        return FactRules.Request(model, key, path ?? "/", route: null, message.At, properties, message.Id);
    }

    private MessageChanges Group(Message message, MessageChanges none)
    {
        var id = message.Key("groupId") ?? throw new StickleInputException("A group message needs a 'groupId'.");
        var group = models.Group ?? throw new StickleInputException(
            "No model takes the traits of a group. Set Stickle:Protocol:GroupModel to one.");
        var subject = new Subject(group, group.ParseKey(id));
        return none with
        {
            Facts = Traits(message, group, subject, inherited: default),
            Introduced = subject,
            Membership = message.Key("userId") is { } user ? (models.RequiredUser.ParseKey(user), id) : null,
        };
    }

    // A visitor's traits are held to the owner's rules, as they will be the owner's.
    private List<Fact> Traits(Message message, StickleModel owner, Subject subject, JsonElement inherited)
    {
        var (at, id) = (message.At, message.Id);
        return
        [
            .. inherited.Members().Concat(message.Object("traits").Members()).Reverse()
                .DistinctBy(trait => trait.Name)
                .Where(trait => !attributes.IsTrackedOrComputed(owner, trait.Name))
                .Select(trait => Trait(subject, trait, at) with
                {
                    // SDKs tell time in milliseconds, and two calls in a row often share one.
                    Sequence = FactRules.NextSequence(),
                    Identity = id is null ? null : StableHash.Uuid("trait", trait.Name, id),
                }),
        ];
    }

    private static AttributeFact Trait(Subject subject, JsonProperty trait, Instant at)
    {
        try
        {
            return FactRules.Attribute(subject.Model, subject.Key, trait.Name, trait.Value, at);
        }
        catch (StickleInputException error)
        {
            throw new StickleInputException($"The trait {StoredText.Quote(trait.Name)} cannot be stored. {error.Message}")
            {
                Reason = error.Reason,
            };
        }
    }
}

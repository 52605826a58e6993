using System.Text.Json;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Http;
using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Protocol;
using Stickle.Queueing;
using Stickle.Requests;
using Stickle.Time;

namespace Stickle.Browser;

/// <summary>Takes what the script sends. The payload says what happened and how long ago, and never to whom.</summary>
internal sealed class BrowserEndpoint(
    StickleRuntime runtime,
    FactQueue queue,
    Visitors visitors,
    AnonymousVisitors anonymous,
    RequestTracking requests,
    IgnoredRequests ignored,
    Refusals refusals)
{
    // The most that a browser sends from a page that is closing.
    private const int MaxBytes = 64 * 1024;
    private const int MaxEvents = 500;

    private static readonly TimeSpan MaxAge = TimeSpan.FromHours(1);

    public Task HandleAsync(HttpContext context) =>
        Answer.WriteAsync(context, StatusCodes.Status202Accepted, refusals, () => AcceptAsync(context));

    private async Task<Receipt> AcceptAsync(HttpContext context)
    {
        if (!SameOrigin.Holds(context.Request))
        {
            throw new RefusedCall(StatusCodes.Status403Forbidden, "This route takes posts from the app's own pages only.");
        }

        var batch = Envelope.Split(await CallBody.ReadAsync(context.Request, MaxBytes), "events", MaxEvents);
        var receipt = new Receipt(batch.Messages.Count, refusals, "an event from a browser");

        // What a closing page still sends may be from before a sign-out, so it must not become the next visitor's.
        var isLeaving = batch.Member("leaving").ValueKind == JsonValueKind.True;
        if (ignored.IsBot(context.Request)
            || anonymous.Resolve(context, await UserOfAsync(context), mayStart: _ => !isLeaving) is not { } subject)
        {
            return new Receipt(0, refusals, "");
        }

        var (facts, sentAt) = (new List<Fact>(), batch.Member("sentAt").Number());
        foreach (var (index, message) in batch.Messages.Index())
        {
            try
            {
                facts.AddRange(FactOf(Envelope.Parse(message), sentAt, subject, context) is { } fact ? [fact] : []);
            }
            catch (StickleInputException error)
            {
                receipt.Reject(index, messageId: null, error);
            }
        }

        // The script sends a refused batch again, and ids keep what did fit from counting twice.
        return queue.HasRoomFor(facts.Count) && facts.TrueForAll(queue.TryAdd)
            ? receipt
            : throw RefusedCall.QueueFull(facts.Count);
    }

    private async Task<Subject?> UserOfAsync(HttpContext context)
    {
        // These routes have no policy, so nothing has tried the schemes other than the default.
        var principal = context.User;
        foreach (var scheme in runtime.Options.Requests.Schemes.TakeWhile(_ => !Visitors.IsSignedIn(principal)))
        {
            principal = (await context.AuthenticateAsync(scheme)).Principal ?? principal;
        }

        return visitors.UserOf(context, context.User = principal);
    }

    private EventFact? FactOf(JsonElement sent, decimal? sentAt, Subject subject, HttpContext context)
    {
        var age = (double?)sentAt - (double?)sent.Member("at").Number() ?? 0;
        var at = runtime.Now - TimeSpan.FromMilliseconds(Math.Clamp(age, 0, MaxAge.TotalMilliseconds));
        var (id, name, properties) = (sent.Member("id").Text(), sent.Member("name").Text() ?? "", sent.Member("properties"));
        return sent.Member("type").Text() switch
        {
            "page" => PageOf(sent, subject, at, id, context),
            "track" when name is SignInEvents.SignedIn or SignInEvents.SignedOut =>
                throw new StickleInputException($"Only the server records '{name}'."),
            "track" => FactRules.Event(
                subject.Model,
                subject.Key,
                name,
                at,
                properties.Amount(),
                EventProperties.Serialize(properties),
                id,
                offline: false),
            _ => throw new StickleInputException("The type of an event must be 'page' or 'track'."),
        };
    }

    private EventFact? PageOf(JsonElement sent, Subject subject, Instant at, string? id, HttpContext context)
    {
        var url = sent.Member("url").Text() ?? throw new StickleInputException("A page needs a url.");
        var (whole, query) = PageAddress.Split(url);
        var path = whole.StartsWithSegments(context.Request.PathBase, out var inApp) ? inApp : whole;
        if (ignored.IsPath(path) || (requests.IsInUse && sent.Member("unsure").ValueKind == JsonValueKind.True))
        {
            return null;
        }

        var details = new RequestDetails(query, sent.Member("referrer").Text(), context.Connection.RemoteIpAddress);
        return FactRules.Request(
            subject.Model, subject.Key, path.Value ?? "/", route: null, at, details.ToJson(runtime.Options.Requests), id);
    }
}

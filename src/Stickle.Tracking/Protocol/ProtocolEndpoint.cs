using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Stickle.Hosting;
using Stickle.Requests;

namespace Stickle.Protocol;

/// <summary>Segment's tracking protocol. SDKs drop a whole batch at a 4xx, so a bad message is rejected inside a 200.</summary>
internal sealed class ProtocolEndpoint(StickleRuntime runtime, MessageReader reader, CallWriter writer, Refusals refusals)
{
    private const int MaxBytes = 10 * 1024 * 1024;
    private const int MaxMessages = 100_000;
    private const int MaxFacts = 250_000;

    private readonly ProtocolAccess _access = new(runtime.Options.Protocol);

    public void MapTo(IEndpointRouteBuilder routes)
    {
        foreach (var route in ProtocolRoute.All)
        {
            routes.MapMethods(
                $"/v1/{route.Name}", [HttpMethods.Post, HttpMethods.Options], context => HandleAsync(route, context));
        }
    }

    private Task HandleAsync(ProtocolRoute route, HttpContext context)
    {
        _access.Share(context);
        return HttpMethods.IsOptions(context.Request.Method)
            ? Results.NoContent().ExecuteAsync(context)
            : Answer.WriteAsync(context, StatusCodes.Status200OK, refusals, () => AcceptAsync(route, context));
    }

    private async Task<Receipt> AcceptAsync(ProtocolRoute route, HttpContext context)
    {
        var envelope = await OpenAsync(route, context.Request);
        if ((long)envelope.SizeOf("context") * envelope.Messages.Count > 4L * MaxBytes)
        {
            throw RefusedCall.TooLarge($"A batch's context, once for each message, may have {4 * MaxBytes:N0} bytes.");
        }

        var (shared, sentAt, now) = (envelope.Member("context"), envelope.Member("sentAt"), runtime.Now);
        var receipt = new Receipt(envelope.Messages.Count, refusals, "a message of Segment's protocol");
        var (changes, facts) = (new List<MessageChanges>(), 0);
        foreach (var (index, json) in envelope.Messages.Index())
        {
            Message? message = null;
            try
            {
                message = new(Envelope.Parse(json), shared, sentAt, now);
                changes.Add(reader.Read(index, message, route.Type ?? message.Json.Member("type").Text()));
                facts += changes[^1].Facts.Count;
            }
            catch (StickleInputException error)
            {
                receipt.Reject(index, message?.Id, error);
            }

            if (facts > MaxFacts)
            {
                throw RefusedCall.TooLarge($"A batch may have {MaxFacts:N0} events and traits.");
            }
        }

        await writer.StoreAsync(changes, receipt, context.RequestAborted);
        return receipt;
    }

    // A wrong key in the header is refused before the body is read.
    private async Task<Envelope> OpenAsync(ProtocolRoute route, HttpRequest request)
    {
        _access.RequireOpen(route, request);
        var key = ProtocolAccess.KeyInHeader(request);
        if (key is not null)
        {
            _access.RequireKey(route, key);
        }

        var body = await CallBody.ReadAsync(request, MaxBytes);
        var envelope = Envelope.Split(body, route.Type is null ? "batch" : null, MaxMessages);
        _access.RequireKey(route, key ?? envelope.Member("writeKey").Text());
        return envelope;
    }
}

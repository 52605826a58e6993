using System.Text.Json;
using Stickle.Facts;
using Stickle.Requests;

namespace Stickle.Protocol;

/// <summary>The properties to store for a message: its own, and what its context adds, less what the options keep out.</summary>
internal static class MessageProperties
{
    private static readonly string[] Urls = ["url", "referrer", "path", "initial_referrer", "tab_url"];
    private static readonly string[] NotContext = ["active", "campaign", "ip", "library", "page", "traits"];

    public static string? Of(Message message, bool isView, StickleRequestOptions options)
    {
        var stored = new Dictionary<string, object?>();
        foreach (var field in message.Context("campaign").Members())
        {
            stored[field.Name == "name" ? "utm_campaign" : $"utm_{field.Name}"] = field.Value;
        }

        var members = (isView ? message.Context("page").Members() : []).Concat(message.Properties.Members());
        foreach (var member in members.Where(member => !isView || options.StoreQueryString || member.Name != "search"))
        {
            stored[member.Name] = isView && Urls.Contains(member.Name) && member.Value.Text() is { } url
                ? RequestDetails.SafeUrl(url, options)
                : member.Value;
        }

        if (options.StoreIpAddress && message.Context("ip").Text() is { } address)
        {
            stored.TryAdd("ip", address);
        }

        var context = new Dictionary<string, JsonElement>();
        foreach (var member in message.WholeContext.Where(member => !NotContext.Contains(member.Name)))
        {
            context[member.Name] = member.Value;
        }

        if (context.Count > 0)
        {
            stored.TryAdd("context", context);
        }

        return stored.Count == 0 ? null : EventProperties.Serialize(stored);
    }
}

using System.Text.Json.Nodes;

namespace Stickle.Refine;

/// <summary>
/// Filters by options that are too many, or too private, to send to the client. It searches for them, and each selection is
/// looked up again before it is used. Options that are also set directly, such as a null option, are always on offer.
/// </summary>
/// <param name="id">What blueprints hold.</param>
public class DeferredOptionCondition(string id) : OptionCondition(id)
{
    private Func<OptionSearch, CancellationToken, Task<List<Option>>>? _provider;
    private string? _route;

    /// <inheritdoc/>
    protected override string TypeName => "deferred_option";

    /// <summary>Sets what searches for options and finds them by id. It should give only those that the viewer may use.</summary>
    public DeferredOptionCondition Provider(Func<OptionSearch, CancellationToken, Task<List<Option>>> provider)
    {
        _provider = provider;
        return this;
    }

    /// <summary>
    /// Sends the builder's searches to a route of the app's own, under its path base. The provider still checks selections.
    /// </summary>
    public DeferredOptionCondition Route(string path)
    {
        _route = path;
        return this;
    }

    internal override async Task<JsonObject> ToJsonAsync(CancellationToken cancellationToken)
    {
        var json = await base.ToJsonAsync(cancellationToken);
        var pathBase = _route is ['/', not '/', ..] ? Context.HttpContext?.Request.PathBase.ToUriComponent() : null;
        (json["deferred"], json["options_url"]) = (true, _route is null ? null : pathBase + _route);
        return json;
    }

    internal override async Task<List<Option>> FindAsync(IReadOnlyList<string> ids, CancellationToken cancellationToken)
    {
        var known = await base.FindAsync(ids, cancellationToken);
        List<string> others = [.. ids.Except(known.Select(option => option.Id))];
        return others is []
            ? known
            : [.. known, .. (await _provider!(new(null, others), cancellationToken)).Where(option => others.Contains(option.Id))];
    }

    internal override async Task<List<Option>> SearchAsync(string text, CancellationToken cancellationToken) =>
        [.. await base.SearchAsync(text, cancellationToken), .. await _provider!(new(text, null), cancellationToken)];

    private protected override IEnumerable<string> OwnFaults() => _provider is null ? ["It has no provider."] : [];
}

using System.Globalization;

namespace Stickle.Refine;

/// <summary>What a deferred condition asks of its provider: a search for text, or else the options with some ids.</summary>
public sealed class OptionSearch
{
    internal OptionSearch(string? search, IReadOnlyList<string>? find) => (Search, Find) = (search, find);

    /// <summary>What the user has typed, which may be empty; null when options are to be found by id.</summary>
    public string? Search { get; }

    /// <summary>The ids to find, as the client sent them; null in a search.</summary>
    public IReadOnlyList<string>? Find { get; }

    /// <summary>Those of the ids to find that are of this type.</summary>
    public IReadOnlyList<T> FindAs<T>()
        where T : IParsable<T> =>
        [.. (Find ?? []).SelectMany<string, T>(id => T.TryParse(id, CultureInfo.InvariantCulture, out var key) ? [key] : [])];
}

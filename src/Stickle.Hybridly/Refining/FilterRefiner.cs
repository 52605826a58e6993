using System.Text.Json;
using System.Text.Json.Nodes;

namespace Stickle.Hybridly;

/// <summary>A declared filter.</summary>
public sealed class FilterRefiner<T> : Labelled<FilterRefiner<T>>
{
    private const int MaxValues = 100;

    private readonly string _type;
    private readonly Func<IQueryable<T>, string[], IQueryable<T>> _apply;
    private string? _default;

    internal FilterRefiner(string name, string type, Func<IQueryable<T>, string[], IQueryable<T>> apply)
        : base(name) => (_type, _apply) = (type, apply);

    internal Func<IQueryable<T>, IQueryable<T>> WhenAbsent { get; set; } = query => query;

    /// <summary>Sets the value that applies when the request has none, written as in an address.</summary>
    public FilterRefiner<T> Default(string value)
    {
        _default = value;
        return this;
    }

    /// <summary>Refines the query, and returns the filter's state for the client.</summary>
    internal JsonObject Apply(
        ref IQueryable<T> query, IQueryCollection parameters, ParameterNames names, JsonSerializerOptions json)
    {
        var key = $"{names.Filters}[{Name}]";
        var listed = parameters.Where(pair => pair.Key.StartsWith(key + "[", StringComparison.OrdinalIgnoreCase)).ToList();
        string[] texts =
            [.. parameters[key].Concat(listed.SelectMany(pair => pair.Value)).OfType<string>().Where(text => text != "")];
        texts = texts.Length == 0 && _default is not null ? [_default] : texts;

        var state = Describe(json);
        state["type"] = _type;
        state["is_active"] = texts.Length > 0;
        state["value"] = texts.Length == 0 ? null
            : texts.Length == 1 && listed.Count == 0 ? texts[0]
            : JsonSerializer.SerializeToNode(texts);
        state["default"] = _default;
        state["hidden"] = false;
        state["error"] = null;
        try
        {
            query = texts.Length == 0 ? WhenAbsent(query)
                : texts.Length <= MaxValues ? _apply(query, texts)
                : throw new FilterValueException($"A filter takes up to {MaxValues} values.");
        }
        catch (FilterValueException error)
        {
            // To ignore the filter would let a bulk action reach every record.
            (query, state["error"]) = (query.Where(record => false), error.Message);
        }

        return state;
    }
}

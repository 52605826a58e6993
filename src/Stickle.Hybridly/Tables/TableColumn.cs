using System.Text.Json;
using System.Text.Json.Nodes;

namespace Stickle.Hybridly;

/// <summary>A column of a table.</summary>
public sealed class TableColumn<T> : Labelled<TableColumn<T>>
{
    private readonly Func<T, object?> _read;
    private readonly Type _type;
    private Func<T, object?>? _transform;
    private Func<T, object?>? _extra;

    internal TableColumn(string name, Func<T, object?> read, Type type)
        : base(name) => (_read, _type) = (read, type);

    internal bool IsHidden { get; private set; }

    /// <summary>Sends this in place of the property's value.</summary>
    public TableColumn<T> Transform(Func<T, object?> value)
    {
        _transform = value;
        return this;
    }

    /// <summary>Sends an object of your own with each cell.</summary>
    public TableColumn<T> Extra(Func<T, object?> extra)
    {
        _extra = extra;
        return this;
    }

    /// <summary>Keeps the column and its values on the server, and turns off the filters and sorts of its name.</summary>
    public TableColumn<T> Hidden(bool hidden = true)
    {
        IsHidden = hidden;
        return this;
    }

    /// <summary>Whether this is the column for a member, under whatever naming policy.</summary>
    internal bool Stands(string member) => Names.AreAlike(member, Name) || Names.AreAlike(member, Property);

    internal JsonObject ToJson(JsonSerializerOptions json)
    {
        var column = Describe(json);
        column["type"] = "text";
        return column;
    }

    internal JsonObject CellOf(T record, JsonObject? data, JsonSerializerOptions json) => new()
    {
        ["value"] = _transform is not null ? JsonSerializer.SerializeToNode(_transform(record), json)
            : data?.FirstOrDefault(member => Stands(member.Key)) is { Key: not null } found ? found.Value?.DeepClone()
            : JsonSerializer.SerializeToNode(_read(record), _type, json),
        ["extra"] = JsonSerializer.SerializeToNode(_extra?.Invoke(record), json) ?? new JsonObject(),
    };
}

using System.Text.Json;
using Microsoft.Data.Sqlite;
using Stickle.Facts;
using Stickle.Storage;

namespace Stickle.Sqlite;

/// <summary>Reads properties with a function on the connection, since SQLite's own would round numbers.</summary>
internal sealed class SqliteProperties : PropertySql
{
    public static void Register(SqliteConnection connection) => connection.CreateFunction("stickle_property", Read, true);

    public override Sql IsPresent(string[] keys) => $"({Call("present", keys)} IS NOT NULL)";

    public override Sql Text(string[] keys) => Call("text", keys);

    public override Sql Finds(string[] keys, string part, Func<Sql, Sql, Sql> search) =>
        search(Call("folded", keys), Sql.Value(part));

    public override Sql Number(string[] keys) => Call("number", keys);

    public override Sql Boolean(string[] keys) => Call("boolean", keys);

    public override Sql Instant(string[] keys) => Call("instant", keys);

    public override Sql Date(string[] keys) => Call("date", keys);

    private static Sql Call(string reading, string[] keys) =>
        $"stickle_property(properties, '{Sql.Raw(reading)}', {Sql.Join(", ", keys.Select(Sql.Value))})";

    private static object? Read(object?[] arguments)
    {
        if (arguments[0] is not string json)
        {
            return null;
        }

        using var document = JsonDocument.Parse(json);
        var property = document.RootElement;
        foreach (var key in arguments.AsSpan(2))
        {
            if (property.ValueKind != JsonValueKind.Object || !property.TryGetProperty((string)key!, out property))
            {
                return null;
            }
        }

        var value = PropertyValue.Of(property);
        return arguments[1] switch
        {
            "text" => value.Text,
            "folded" => value.Folded,
            "number" => value.Number is { } number ? AttributeValue.Format(number) : null,
            "boolean" => value.Boolean,
            "instant" => value.Instant?.Microseconds,
            "date" => value.Date,
            _ => property.ValueKind == JsonValueKind.Null ? null : true,
        };
    }
}

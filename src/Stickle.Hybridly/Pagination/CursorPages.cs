using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.DataProtection;

namespace Stickle.Hybridly;

/// <summary>
/// Reads pages by position. A cursor is encrypted, since it holds a record's values, and is good only for the filters and the
/// sort that it was made with: the client keeps it when they change. Any other cursor gives the first page.
/// </summary>
internal sealed class CursorPages<T>(Ordering<T> order, HttpRequest request, ParameterNames names, Refinements refinements)
{
    private static readonly JsonSerializerOptions Json =
        new() { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };

    private readonly IDataProtector _protector = request.HttpContext.RequestServices.GetDataProtector(
        "Stickle.Hybridly.Cursor",
        string.Join(',', order.Types.Select(type => type.ToString())),
        JsonSerializer.Serialize(refinements.Json["filters"]!.AsArray().Select(filter => filter!["value"])),
        JsonSerializer.Serialize(refinements.Json["sorts"]!.AsArray().Select(sort => sort!["direction"])));

    public async Task<CursorPaginator<T>> ReadAsync(int perPage)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(perPage);
        for (var (backwards, after) = Asked(); ; (backwards, after) = (false, null))
        {
            var rows = await Queries.ListAsync(
                order.WithPositions(backwards, after).Take(perPage + 1), request.HttpContext.RequestAborted);
            if (rows.Count == 0 && after is not null)
            {
                continue;
            }

            var more = rows.Count > perPage;
            rows = [.. backwards ? rows.Take(perPage).Reverse() : rows.Take(perPage)];
            var previous = (backwards ? more : after is not null) ? Write(true, rows[0].Item2) : null;
            var next = backwards || more ? Write(false, rows[^1].Item2) : null;
            return new([.. rows.Select(row => row.Item1)], new()
            {
                ["path"] = LocalUrl.PathOf(request),
                ["per_page"] = perPage,
                ["prev_cursor"] = previous,
                ["next_cursor"] = next,
                ["prev_page_url"] = previous is null ? null : Pages.Url(request, names.Cursor, previous),
                ["next_page_url"] = next is null ? null : Pages.Url(request, names.Cursor, next),
            });
        }
    }

    private string Write(bool backwards, object?[] position) =>
        _protector.Protect(JsonSerializer.Serialize(position.Prepend(backwards), Json));

    private (bool Backwards, object?[]? After) Asked()
    {
        if (request.Query[names.Cursor].LastOrDefault() is not { Length: > 0 } cursor)
        {
            return (false, null);
        }

        try
        {
            var parts = JsonSerializer.Deserialize<JsonElement[]>(_protector.Unprotect(cursor))!;
            return (parts[0].GetBoolean(), [.. parts.Skip(1).Zip(order.Types, (part, type) => part.Deserialize(type, Json))]);
        }
        catch (CryptographicException)
        {
            return (false, null);
        }
    }
}

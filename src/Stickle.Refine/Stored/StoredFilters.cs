using Microsoft.AspNetCore.Http;
using Stickle.Facts;
using Stickle.Refine.Filters;
using Stickle.Storage;

namespace Stickle.Refine.Stored;

internal sealed class StoredFilters(RefineContext context, Refiner refiner) : IStoredFilters
{
    private const int MaxNameLength = 200;

    public async Task<IReadOnlyList<StoredFilter>> ListAsync(string filter, CancellationToken cancellationToken) =>
    [
        .. (await ReadAsync(await OwnedAsync(filter, cancellationToken), cancellationToken))
            .OrderBy(stored => stored.Name, StringComparer.CurrentCultureIgnoreCase),
    ];

    public async Task<StoredFilter?> FindAsync(string filter, string id, CancellationToken cancellationToken) =>
        (await ReadAsync($"{await OwnedAsync(filter, cancellationToken)} AND id = {StoredText.Clean(id)}", cancellationToken))
        .SingleOrDefault();

    public async Task<StoredFilter> SaveAsync(
        RefinedQuery refined, string name, bool replace, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(refined);
        var (filter, scope, now) = (refined.FilterName, StoredText.Clean(refined.Valid.Filter!.Scope), context.Runtime.Now);
        name = name?.Trim() ?? "";
        if (name.Length is 0 or > MaxNameLength || name.Any(char.IsControl) || !StoredText.IsClean(name))
        {
            throw new RefineException(
                "name", context.Localize("Give it a name of 1 to {0} characters, on one line.", MaxNameLength));
        }

        await using var session = await context.OpenSessionAsync(cancellationToken);
        var (table, limit) = (session.Tables.StoredFilters, context.Options.MaxStoredFilters);
        Sql others = $"SELECT count(*) FROM {table} WHERE filter = {filter} AND scope = {scope} AND name <> {name}";
        if (await session.NumberAsync(others, cancellationToken) >= limit)
        {
            throw new RefineException("name", context.Localize("There may be {0} stored filters. Delete one first.", limit));
        }

        var onConflict = Sql.Raw(replace ? "UPDATE SET blueprint = excluded.blueprint, saved_at = excluded.saved_at" : "NOTHING");
        var ids = await session.QueryAsync(
            $"""
            INSERT INTO {table} (id, filter, scope, name, blueprint, saved_at)
            VALUES ({Guid.NewGuid().ToString("N")}, {filter}, {scope}, {name}, {refined.Blueprint.ToJson()}, {now})
            ON CONFLICT (filter, scope, name) DO {onConflict} RETURNING id
            """,
            row => row.GetString(0),
            cancellationToken);
        return ids is [var id]
            ? new(id, name, refined.Blueprint, now.Utc)
            : throw new RefineException(
                "name",
                context.Localize("There is already a filter named {0}.", StoredText.Quote(name)),
                StatusCodes.Status409Conflict);
    }

    public async Task<bool> DeleteAsync(string filter, string id, CancellationToken cancellationToken)
    {
        var owned = await OwnedAsync(filter, cancellationToken);
        await using var session = await context.OpenSessionAsync(cancellationToken);
        Sql delete = $"DELETE FROM {session.Tables.StoredFilters} WHERE {owned} AND id = {StoredText.Clean(id)}";
        return await session.ExecuteAsync(delete, cancellationToken) > 0;
    }

    private async Task<Sql> OwnedAsync(string filter, CancellationToken cancellationToken)
    {
        var scope = (await refiner.AuthorizedAsync(refiner.Required(filter), cancellationToken)).Scope;
        return $"filter = {filter} AND scope = {StoredText.Clean(scope)}";
    }

    private async Task<List<StoredFilter>> ReadAsync(Sql condition, CancellationToken cancellationToken)
    {
        await using var session = await context.OpenSessionAsync(cancellationToken);
        return await session.QueryAsync(
            $"SELECT id, name, blueprint, saved_at FROM {session.Tables.StoredFilters} WHERE {condition}",
            row => new StoredFilter(
                row.GetString(0),
                row.GetString(1),
                Blueprint.Parse(row.GetString(2)),
                session.Provider.ReadInstant(row, 3).Utc),
            cancellationToken);
    }
}

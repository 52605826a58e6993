using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Models;
using Stickle.Storage;
using Stickle.Writing;

namespace Stickle.Retention;

/// <summary>
/// Forgets the event names and paths that no fact has any more. A path can hold a key, and each takes up a place under a limit.
/// </summary>
internal static class UnusedNames
{
    private const int NamesAtOnce = 2_000;

    /// <param name="runtime">The app.</param>
    /// <param name="models">Whose names.</param>
    /// <param name="among">The only metrics to consider, or null for all.</param>
    /// <param name="cancellationToken">Leaves the rest to the next sweep.</param>
    public static async Task DeleteAsync(
        StickleRuntime runtime,
        IEnumerable<StoredModel> models,
        IReadOnlyCollection<object>? among,
        CancellationToken cancellationToken)
    {
        foreach (var model in models)
        {
            List<object> unused;
            await using (var reader = await runtime.OpenAsync(cancellationToken))
            {
                reader.TimeoutSeconds = 0;
                unused = await reader.QueryAsync(
                    $"SELECT id FROM {Unused(reader, model, among)}", row => row.GetValue(0), cancellationToken);
            }

            foreach (var batch in unused.Chunk(NamesAtOnce))
            {
                await PoliteTransaction.RunAsync(
                    runtime,
                    async session =>
                    {
                        // A writer that has seen a name does not store it again, so none may be under way.
                        await session.Provider.LockFactsAsync(session, cancellationToken);
                        var still = await session.QueryAsync(
                            $"SELECT id FROM {Unused(session, model, batch)}", row => row.GetValue(0), cancellationToken);
                        return await session.ExecuteAsync(
                            $"DELETE FROM {session.Tables.Metrics} WHERE {OneOf(session, still)}", cancellationToken);
                    },
                    cancellationToken);
            }
        }
    }

    private static Sql OneOf(StorageSession session, IReadOnlyCollection<object> ids) =>
        session.Provider.Dialect.IsOneOf($"id", KeyType.Integer, ids);

    private static Sql Unused(StorageSession session, StoredModel model, IReadOnlyCollection<object>? among)
    {
        Sql names = $"""
            {session.Tables.Metrics} named
            WHERE model = {model.Id} AND kind IN ({(short)MetricKind.Event}, {(short)MetricKind.Request})
                {(among is null ? Sql.Empty : (Sql)$"AND {OneOf(session, among)}")}
            """;
        var tables = session.Tables.For(model);
        if (!session.Provider.IsDistributed)
        {
            return $"""
                {names} AND NOT EXISTS (SELECT 1 FROM {tables.Daily} WHERE metric = named.id)
                AND NOT EXISTS (SELECT 1 FROM {tables.Events} WHERE metric = named.id)
                """;
        }

        // No one shard knows that a name is unused. Only the names that the totals lack are looked for among the events.
        return $"""
            (WITH idle AS MATERIALIZED (
                SELECT id FROM {names} EXCEPT SELECT DISTINCT metric FROM {tables.Totals} WHERE metric IN (SELECT id FROM {names}))
            SELECT id FROM idle EXCEPT SELECT DISTINCT metric FROM {tables.Events} WHERE metric IN (SELECT id FROM idle)) unused
            """;
    }
}

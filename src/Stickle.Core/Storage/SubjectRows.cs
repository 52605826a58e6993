using Stickle.Facts;
using Stickle.Models;

namespace Stickle.Storage;

/// <summary>
/// Every row about some subjects of one model. This is the one list of the tables that hold subjects: merging, erasure and
/// retention delete through it, so a new table belongs here.
/// </summary>
internal sealed class SubjectRows(StorageSession session, StoredModel model, IReadOnlyCollection<object> subjects)
{
    private readonly SubjectTables _tables = session.Tables.For(model);

    /// <summary>Held while rows of the outbox are copied, which an erasure at the same moment would miss.</summary>
    public static long OutboxLock { get; } = StableHash.Int64("lock", "outbox");

    public Sql Subjects => $"{_tables.Subjects} WHERE {ByModel}";

    public Sql Events => $"{_tables.Events} WHERE {ByModel}";

    public Sql Identities => $"{_tables.Identities} WHERE {ByModel}";

    public Sql Sessions => $"{_tables.Sessions} WHERE {ByModel}";

    public Sql Daily => $"{_tables.Daily} WHERE {ByMetric}";

    public Sql AttributeHistory => $"{_tables.AttributeHistory} WHERE {ByMetric}";

    public Sql Attributes => $"""
        {_tables.Attributes} WHERE {Keys}
        AND metric IN (SELECT id FROM {session.Tables.Metrics} WHERE model = {model.Id} AND kind = {(short)MetricKind.Attribute})
        """;

    public Sql SegmentMembers => $"{_tables.SegmentMembers} WHERE {BySegment}";

    public Sql SegmentHistory => $"{_tables.SegmentHistory} WHERE {BySegment}";

    /// <summary>They are found through the daily rollup, so they go before it.</summary>
    public Sql Totals => $"{_tables.Totals} WHERE (subject, metric) IN (SELECT subject, metric FROM {Daily})";

    /// <summary>Null but for the two models that a database without an app has.</summary>
    public Sql? Memberships => model is { Name: "user" or "company", KeyType: KeyType.Text }
        ? (Sql)$"{session.Tables.Memberships} WHERE {OneOf(Sql.Raw($"{model.Name}_key"))}"
        : null;

    private IEnumerable<Sql> Contents =>
    [
        .. session.Provider.RunningTotals is null ? Array.Empty<Sql>() : [Totals],
        Events,
        Identities,
        Sessions,
        Daily,
        Attributes,
        AttributeHistory,
        SegmentMembers,
        SegmentHistory,
        (Sql)$"{_tables.Touches} WHERE {ByModel}",
        (Sql)$"{_tables.Outbox} WHERE {ByModel}",
        .. Memberships is null ? Array.Empty<Sql>() : [Memberships],
    ];

    private Sql Keys => field ??= OneOf($"subject");

    private Sql ByModel => $"model = {model.Id} AND {Keys}";

    // A model can have many more paths than a subject has rows, so each row looks its metric up.
    private Sql ByMetric =>
        $"{Keys} AND EXISTS (SELECT 1 FROM {session.Tables.Metrics} named WHERE named.id = metric AND named.model = {model.Id})";

    private Sql BySegment =>
        $"""
        {Keys} AND segment IN (
            SELECT id FROM {session.Tables.Segments} WHERE model = {model.Id} UNION ALL SELECT {model.RosterId})
        """;

    /// <summary>Deletes everything but the subjects' own rows.</summary>
    public Task EmptyAsync(CancellationToken cancellationToken) => DeleteAsync(Contents, cancellationToken);

    public Task DeleteAsync(CancellationToken cancellationToken) => DeleteAsync(Contents.Append(Subjects), cancellationToken);

    /// <summary>Leaves a tombstone in place of each subject. The transaction must hold them.</summary>
    public async Task EraseAsync(CancellationToken cancellationToken)
    {
        await session.ExecuteAsync(
            $"""
            INSERT INTO {session.Tables.Tombstones} (hash)
            SELECT {Tombstone.Hash(session.Provider, model, $"subject")} FROM {Subjects} ON CONFLICT DO NOTHING
            """,
            cancellationToken);
        await DeleteAsync(cancellationToken);
    }

    /// <summary>Holds the subjects as a writer does, until the transaction ends. All but the erased then have a row.</summary>
    public async Task<Writes.Claimed> HoldAsync(CancellationToken cancellationToken)
    {
        var claimed = await session.Provider.Facts.ClaimAsync(
            session, new(model, [.. subjects.Order(StoredModel.KeyOrder)], [], []), cancellationToken);
        if (claimed.Erased.Count > 0)
        {
            await DeleteAsync([new SubjectRows(session, model, claimed.Erased).Subjects], cancellationToken);
        }

        return claimed;
    }

    /// <summary>The same for those that have a row, so that none is made for a subject erased a moment ago.</summary>
    public Task HoldExistingAsync(CancellationToken cancellationToken) =>
        session.ExecuteAsync($"UPDATE {_tables.Subjects} SET merged_into = merged_into WHERE {ByModel}", cancellationToken);

    private Sql OneOf(Sql column) => session.Provider.Dialect.IsOneOf(column, model.KeyType, subjects);

    private Task<int> DeleteAsync(IEnumerable<Sql> rows, CancellationToken cancellationToken) =>
        session.ExecuteAsync(Sql.Join(";\n", rows.Select(from => (Sql)$"DELETE FROM {from}")), cancellationToken);
}

using Stickle.Rollups;

namespace Stickle.Soak;

/// <summary>What must hold after a run. Each check returns its breaches.</summary>
internal sealed class Promises(Inspector inspector, Ledger ledger)
{
    public async Task<List<string>> EventsAsync()
    {
        var stored = (await inspector.QueryAsync(
            "SELECT (properties ->> 'number')::bigint, subject, value FROM stickle_data.events_bigint WHERE kind = 1",
            row => (Number: row.GetInt64(0), User: row.GetInt64(1), Value: row.GetDecimal(2)))).ToLookup(row => row.Number);
        return
        [
            .. from entry in ledger.Entries
               let copies = stored[entry.Payment.Number].ToList()
               where copies.Count > (entry.Outcome == Outcome.RolledBack ? 0 : 1)
                   || (copies.Count == 0 && entry.Outcome == Outcome.Acknowledged)
                   || copies.Exists(copy => copy.User != entry.Payment.User || copy.Value != entry.Payment.Value)
               select $"{entry.Outcome} {entry.Payment} is stored as [{string.Join(", ", copies)}]",
        ];
    }

    public async Task<List<string>> RollupsAsync()
    {
        await using var scope = inspector.CreateScope();
        var mismatches = await scope.ServiceProvider.GetRequiredService<RollupVerifier>().VerifyAsync(null, default);
        return [.. mismatches.Select(found => $"{found.Model}: {found.Table} differ for {string.Join(", ", found.Examples)}")];
    }

    public async Task<List<string>> MembershipAsync()
    {
        await using var scope = inspector.CreateScope();
        var db = scope.ServiceProvider.GetRequiredService<ShopDb>();
        return
        [
            .. await DifferingAsync(db.Users, new InCredit()),
            .. await DifferingAsync(db.Users, new HappyPros()),
            .. await DifferingAsync(db.Users, new Prospects()),
            .. await DifferingAsync(db.Users, new InDebt()),
            .. await DifferingAsync(db.Companies, new CompaniesInCredit()),
        ];
    }

    /// <summary>
    /// For each subject and segment: what was heard, less repeats, is its history, which alternates and ends at its membership.
    /// Only a segment's first export may be quiet.
    /// </summary>
    public async Task<List<string>> TransitionsAsync() => await inspector.QueryAsync(
        """
        WITH recorded AS (
            SELECT name AS segment, subject,
                string_agg(CASE WHEN entered THEN '+' ELSE '-' END, '' ORDER BY history.version) AS steps,
                string_agg(CASE WHEN entered THEN '+' ELSE '-' END, '' ORDER BY history.version)
                    FILTER (WHERE history.version > 1 OR NOT quiet) AS due
            FROM stickle_data.segment_history_bigint history JOIN stickle_data.segments ON id = segment
            WHERE name <> '' GROUP BY name, subject),
        delivered AS (
            SELECT segment, subject, string_agg(CASE WHEN entered THEN '+' ELSE '-' END, '' ORDER BY turn) AS heard
            FROM (SELECT DISTINCT ON (id) * FROM heard ORDER BY id, turn) firsts GROUP BY segment, subject),
        members AS (
            SELECT name AS segment, subject, TRUE AS member
            FROM stickle_data.segment_members_bigint JOIN stickle_data.segments ON id = segment WHERE name <> '')
        SELECT format('%s %s: recorded [%s], heard [%s], member: %s', segment, subject, steps, heard, member IS NOT NULL)
        FROM recorded FULL JOIN delivered USING (segment, subject) FULL JOIN members USING (segment, subject)
        WHERE due IS DISTINCT FROM heard OR steps IS NULL OR steps !~ '^(\+-)*\+?$' OR steps LIKE '%+' <> (member IS NOT NULL)
        """,
        row => row.GetString(0));

    private static async Task<IEnumerable<string>> DifferingAsync<T>(IQueryable<T> all, Segment<T> segment)
        where T : class, IStickleEntity
    {
        var name = segment.GetType().Name;
        var matching = await KeysAsync(segment.Build(all));
        var members = await KeysAsync(all.StickleWhere(Filter.Segment(name).IsInSegment()));
        return matching.Except(members).Select(key => $"{name} lacks {key}")
            .Concat(members.Except(matching).Select(key => $"{name} should not have {key}"));

        static Task<List<int>> KeysAsync(IQueryable<T> rows) => rows.Select(row => EF.Property<int>(row, "Id")).ToListAsync();
    }
}

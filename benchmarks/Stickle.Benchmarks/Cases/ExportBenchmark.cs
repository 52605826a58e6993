namespace Stickle.Benchmarks;

/// <summary>
/// Exports the segment of <c>filter_90d</c> again, when 1% of its stored members are wrong: half of them missing, half extra.
/// The baseline reads the matching keys and the stored ones into the app, compares them, and writes the differences and their
/// history. In <c>export</c> it finds its keys in raw events, as an app without Stickle does. In <c>export_same_query</c> it
/// has them from Stickle's filter, which leaves only the two ways of comparing.
/// </summary>
internal sealed class ExportBenchmark : IBenchmark
{
    private const string Segment = "Exported";
    private const string Everyone = "Downloaded";
    private const string Members = "stickle_data.segment_members_bigint";

    private static readonly DateTime From = Activity.End.AddDays(-90);

    private static readonly Filter Often =
        Filter.EventCount(Activity.NameOf(0)).Count().BetweenDates(From, Activity.End).GreaterThan(5);

    public string Name => "export";

    public async Task RunAsync(Bench bench)
    {
        var data = await bench.DataAsync();
        var saved = data.Host.Services.GetRequiredService<ISavedSegments>();
        await saved.SaveAsync<User>(Segment, Often);
        await CompareAsync(bench.Report, data);
        await saved.DeleteAsync<User>(Segment);

        await saved.SaveAsync<User>(
            Everyone, Filter.SessionCount().Count().BetweenDates(Activity.Start, Activity.End).GreaterThan(0));
        var export = await Isolated.RunAsync(Isolated.Work.Export, Everyone, data);
        var download = await Isolated.RunAsync(Isolated.Work.Download, Everyone, data);
        await saved.DeleteAsync<User>(Everyone);
        bench.Report.AddTime("first_export", export.Milliseconds);
        bench.Report.AddTime("download", download.Milliseconds);
        bench.Report.Note($"First export of {export.Rows:N0} members: {export}.");
        bench.Report.Note($"CSV download of {download.Rows:N0} members: {download}.");
        await data.SqlAsync($"VACUUM ANALYZE {Members}, stickle_data.segment_history_bigint");
    }

    private static async Task CompareAsync(Report report, DataSet data)
    {
        // This also settles the touches that the import left.
        var exporter = data.Host.Services.GetRequiredService<ISegmentExporter>();
        var size = (await exporter.ExportAllAsync()).Single(export => export.Name == Segment).Members;
        var id = await data.SqlAsync($"SELECT id FROM stickle_data.segments WHERE name = '{Segment}'");
        await data.SqlAsync($"""
            DROP TABLE IF EXISTS members, member_history;
            CREATE TABLE members (subject bigint, segment bigint, entered_at timestamptz, PRIMARY KEY (segment, subject));
            CREATE TABLE member_history (subject bigint, segment bigint, at timestamptz, entered boolean);
            CREATE INDEX ON member_history (subject, segment, at);
            INSERT INTO members SELECT subject, segment, entered_at FROM {Members} WHERE segment = {id}
            """);
        await data.SqlAsync(
            $"VACUUM ANALYZE members, {Members}, stickle_data.segment_history_bigint, stickle_data.touches_bigint");

        var (medians, changed) = await Report.RaceAsync(
            "export",
            contender => SpoilAsync(contender == 0 ? Members : "members"),
            async () => await exporter.ExportByNameAsync<User>(Segment) is var export ? export.Entered + export.Exited : 0,
            () => ByHandAsync(data, id, db => db.Database.SqlQuery<long>($"""
                SELECT id AS "Value" FROM users WHERE id IN (
                    SELECT subject FROM raw WHERE name = 0 AND at >= {From} AND at < {Activity.End}
                    GROUP BY subject HAVING count(*) > 5)
                """)),
            () => ByHandAsync(data, id, db => db.Users.StickleWhere(Often).Select(user => user.Id)));
        if (await data.SqlAsync($"""
            SELECT count(*) FROM members FULL JOIN (SELECT subject FROM {Members} WHERE segment = {id}) ours USING (subject)
            WHERE members.subject IS NULL OR ours.subject IS NULL
            """) > 0)
        {
            throw new InvalidOperationException("export: the two sides have different members.");
        }

        report.Add("export", medians[0], medians[1], $"{changed:N0} of {size:N0} members changed");
        report.Add("export_same_query", medians[0], medians[2], "the baseline takes its keys from Stickle's filter");
        await data.SqlAsync($"DROP TABLE members, member_history; DELETE FROM stickle_data.outbox_bigint WHERE segment = {id}");

        Task SpoilAsync(string table) => data.SqlAsync($"""
            WITH gone AS (
                DELETE FROM {table} WHERE segment = {id} AND subject IN (
                    SELECT subject FROM {table} WHERE segment = {id} ORDER BY random() LIMIT {(size / 200) + 1}))
            INSERT INTO {table} (subject, segment, entered_at)
            SELECT id, {id}, now() FROM (SELECT id FROM users EXCEPT SELECT subject FROM {table} WHERE segment = {id}) outside
            ORDER BY random() LIMIT {(size / 200) + 1}
            """);
    }

    private static Task<long> ByHandAsync(DataSet data, long id, Func<BenchDb, IQueryable<long>> query) =>
        data.QueryAsync(async db =>
        {
            await using var transaction = await db.Database.BeginTransactionAsync();
            var wanted = await query(db).ToHashSetAsync();
            var stored = await db.Database.SqlQuery<long>($"SELECT subject FROM members WHERE segment = {id}").ToListAsync();
            var (exits, entries) = (stored.Where(key => !wanted.Remove(key)).ToArray(), wanted.ToArray());
            await db.Database.ExecuteSqlAsync($"""
                DELETE FROM members WHERE segment = {id} AND subject = ANY({exits});
                INSERT INTO members SELECT unnest({entries}), {id}, now();
                INSERT INTO member_history
                SELECT unnest({exits}), {id}, now(), FALSE UNION ALL SELECT unnest({entries}), {id}, now(), TRUE
                """);
            await transaction.CommitAsync();
            return (long)exits.Length + entries.Length;
        });
}

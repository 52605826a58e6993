using System.Globalization;
using Stickle.Hosting;
using Stickle.Models;
using Stickle.Schema;
using Stickle.Storage;

namespace Stickle.Rollups;

/// <summary>Where one derived table of one model disagrees with a recount.</summary>
/// <param name="Model">The model's name.</param>
/// <param name="Table">What disagrees, in words.</param>
/// <param name="Subjects">For how many subjects.</param>
/// <param name="Examples">The keys of the first few.</param>
internal sealed record Mismatch(string Model, string Table, long Subjects, IReadOnlyList<string> Examples);

/// <summary>
/// Checks everything derived against the raw facts. Each check is one statement and so sees one moment, which lets it
/// run while the app writes.
/// </summary>
internal sealed class RollupVerifier(StickleRuntime runtime)
{
    private const int Examples = 5;

    /// <summary>
    /// The disagreements in every model that the database holds, or in the one named. None means that it is clean.
    /// </summary>
    public async Task<IReadOnlyList<Mismatch>> VerifyAsync(string? modelName, CancellationToken cancellationToken)
    {
        await using var session = await runtime.ConnectAsync(cancellationToken);
        var settings = await runtime.Schema.OpenAsync(session, cancellationToken);
        session.TimeoutSeconds = 0;
        var found = new List<Mismatch>();
        foreach (var model in await ModelRegistry.ReadAsync(session, modelName, cancellationToken))
        {
            foreach (var (table, subjects) in Checks(session, model, new(session, model, settings)))
            {
                var rows = await session.QueryAsync(
                    $"SELECT subject, count(*) OVER () FROM (SELECT DISTINCT subject "
                        + $"FROM ({subjects}) differing) subjects ORDER BY subject LIMIT {Examples}",
                    row => (Key: Convert.ToString(row.GetValue(0), CultureInfo.InvariantCulture)!, Count: row.GetInt64(1)),
                    cancellationToken);
                if (rows.Count > 0)
                {
                    found.Add(new(model.Name, table, rows[0].Count, rows.ConvertAll(row => row.Key)));
                }
            }
        }

        // Retention may have moved on meanwhile, and deleted events that the recount expected.
        return found.Count > 0 && await DatabaseSettings.LoadAsync(session, cancellationToken) != settings
            ? await VerifyAsync(modelName, cancellationToken)
            : found;
    }

    private static IEnumerable<(string Table, Sql Subjects)> Checks(StorageSession session, StoredModel model, Recount recount)
    {
        var (tables, ofModel) = (recount.Tables, recount.MetricOfModel);
        yield return ("sessions", Differing(Recount.SessionColumns, recount.Sessions, tables.Sessions, recount.KeptSessions));
        yield return ("daily rollups", Differing(Recount.DailyColumns, recount.Daily, tables.Daily, recount.KeptDaily));
        if (session.Provider.RunningTotals is { } totals)
        {
            yield return ("running totals", totals.Mismatches(session, model));
        }

        yield return ("current attributes", Differing(AttributeSql.Columns, recount.Attributes, tables.Attributes, ofModel));
        Sql misdated = $"""
            SELECT subject FROM {tables.AttributeHistory} stored
            WHERE {ofModel} AND (day <> {recount.DayOf($"at")} OR replaced_at IS DISTINCT FROM {AttributeSql.ReplacedAt(tables)})
            """;
        yield return ("times of attribute history", misdated);
    }

    // Neither side repeats a row, so a row that is on both appears twice.
    private static Sql Differing(Sql columns, Sql recounted, Sql table, Sql kept) => $"""
        SELECT subject FROM ({recounted} UNION ALL SELECT {columns} FROM {table} WHERE {kept}) both_sides
        GROUP BY {columns} HAVING count(*) = 1
        """;
}

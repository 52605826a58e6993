using System.Globalization;
using Stickle.Hosting;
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

    /// <summary>The disagreements in every model that the database holds, or in the one named. None means that it is clean.</summary>
    public async Task<IReadOnlyList<Mismatch>> VerifyAsync(string? modelName, CancellationToken cancellationToken)
    {
        await using var session = await runtime.ConnectAsync(cancellationToken);
        var settings = await runtime.Schema.OpenAsync(session, cancellationToken);
        session.TimeoutSeconds = 0;
        var found = new List<Mismatch>();
        foreach (var model in await ModelRegistry.ReadAsync(session, modelName, cancellationToken))
        {
            var recount = new Recount(session, model, settings);
            var tables = recount.Tables;
            (string Table, Sql? Subjects)[] checks =
            [
                ("sessions", Differing(Recount.SessionColumns, recount.Sessions, $"{tables.Sessions} WHERE {recount.KeptSessions}")),
                ("daily rollups", Differing(Recount.DailyColumns, recount.Daily, $"{tables.Daily} WHERE {recount.KeptDaily}")),
                ("running totals", session.Provider.RunningTotals?.Mismatches(session, model)),
                ("current attributes", Differing(AttributeSql.Columns, recount.Attributes, $"{tables.Attributes} WHERE {recount.MetricOfModel}")),
                ("days of attribute history", (Sql)$"SELECT subject FROM {tables.AttributeHistory} WHERE {recount.MetricOfModel} AND day <> {recount.DayOf($"at")}"),
            ];
            foreach (var (table, subjects) in checks.Where(check => check.Subjects is not null))
            {
                var rows = await session.QueryAsync(
                    $"SELECT subject, count(*) OVER () FROM (SELECT DISTINCT subject FROM ({subjects}) differing) subjects ORDER BY subject LIMIT {Examples}",
                    row => (Key: Convert.ToString(row.GetValue(0), CultureInfo.InvariantCulture)!, Count: row.GetInt64(1)),
                    cancellationToken);
                if (rows.Count > 0)
                {
                    found.Add(new(model.Name, table, rows[0].Count, rows.ConvertAll(row => row.Key)));
                }
            }
        }

        return found;
    }

    // Neither side repeats a row, so a row that is on both appears twice.
    private static Sql Differing(Sql columns, Sql recounted, Sql stored) =>
        $"SELECT subject FROM ({recounted} UNION ALL SELECT {columns} FROM {stored}) both_sides GROUP BY {columns} HAVING count(*) = 1";
}

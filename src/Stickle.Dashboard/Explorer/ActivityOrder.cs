using Stickle.Facts;
using Stickle.Models;
using Stickle.Storage;

namespace Stickle.Dashboard.Explorer;

/// <summary>The figures by which a table sorts its columns of activity. They come from the rollups.</summary>
internal static class ActivityOrder
{
    // Up to this many subjects, looking each one up costs less than reading everyone's days.
    private const int FewSubjects = 5_000;

    /// <summary>A query for <c>subject</c> and <c>figure</c>, or null if the column is not one of these.</summary>
    /// <param name="column">As in the address.</param>
    /// <param name="storage">The database.</param>
    /// <param name="model">The table's model.</param>
    /// <param name="listed">A query for the table's subjects.</param>
    /// <param name="count">How many they are.</param>
    public static Sql? Figures(string column, StorageProvider storage, StickleModel model, Sql listed, long count)
    {
        var tables = storage.Tables.For(model);
        var metrics = column == "active"
            ? (Sql)$"metric = {model.Sessions.Id}"
            : (Sql)$"""
                metric IN (SELECT id FROM {storage.Tables.Metrics} WHERE model = {model.Id} AND kind = {(short)MetricKind.Event})
                """;
        var hasTotals = storage.RunningTotals is not null;
        var (figure, table) = column switch
        {
            "active" => hasTotals ? ("max(last_day)", tables.Totals) : ("max(day) FILTER (WHERE occurrences > 0)", tables.Daily),
            "events" => hasTotals ? ("sum(total)", tables.Totals) : ("sum(occurrences)", tables.Daily),
            "value" => ("sum(CAST(value_sum AS double precision))", tables.Daily),
            _ => (null, Sql.Empty),
        };
        var subjects = count <= FewSubjects ? (Sql)$"AND subject IN ({listed})" : Sql.Empty;
        return figure is null
            ? null
            : (Sql)$"SELECT subject, {Sql.Raw(figure)} AS figure FROM {table} WHERE {metrics} {subjects} GROUP BY subject";
    }
}

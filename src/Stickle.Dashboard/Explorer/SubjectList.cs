using System.Data.Common;
using System.Globalization;
using Stickle.Attributes;
using Stickle.Dashboard.Overview;
using Stickle.Dashboard.Pages;
using Stickle.Dashboard.Subjects;
using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Models;
using Stickle.Refine;
using Stickle.Storage;

namespace Stickle.Dashboard.Explorer;

/// <summary>A table of subjects: those who match in the explorer, or a segment's members.</summary>
internal sealed class SubjectList(HttpContext http, StickleModel model, RefinedQuery? filter, string? search)
{
    private const int PerPage = 25;
    private const int MaxColumns = 30;
    private const int MaxSearchLength = 200;

    private readonly string _search = StoredText.Clean(search?.Trim() ?? "") is { Length: <= MaxSearchLength } text
        ? text
        : throw new StickleInputException($"A search has up to {MaxSearchLength} characters.");

    /// <summary>If set, only its members are listed.</summary>
    public SegmentSummary? Segment { get; init; }

    public FoundRows Rows => field ??= FoundRows.Of(http.RequestServices, model, filter, _search);

    private StickleRuntime Runtime => http.Get<StickleRuntime>();

    // With no search, the stored members alone are read, so that their number is the segment's size.
    private bool ReadsRows => Segment is null || _search.Length > 0;

    private Sql From => Segment is null
        ? (Sql)$"FROM stickle_found listed"
        : (Sql)$"""
            FROM (
                SELECT subject, entered_at FROM {Runtime.Storage.Tables.For(model).SegmentMembers}
                WHERE segment = {Segment.Row.Id} {Sql.Raw(ReadsRows ? "AND subject IN (SELECT subject FROM stickle_found)" : "")}
            ) listed
            """;

    public Task<List<string>> KeysAsync(int limit) =>
        QueryAsync($"SELECT subject {From} LIMIT {limit}", row => SubjectReader.KeyText(model, model.ReadKey(row, 0)));

    /// <summary>The page that the address asks for with <c>sort</c> and <c>page</c>. One past the end is the last.</summary>
    public async Task<object> PageAsync()
    {
        var (reader, aborted) = (http.Get<SubjectReader>(), http.RequestAborted);
        var columns = (await reader.ColumnsAsync(model, aborted)).Take(MaxColumns).ToList();
        var total = (await QueryAsync($"SELECT count(*) {From}", row => row.GetInt64(0)))[0];
        var asked = long.TryParse(http.Parameter("page"), CultureInfo.InvariantCulture, out var number) ? number : 1;
        var page = Math.Clamp(asked, 1, Math.Max(1, (total + PerPage - 1) / PerPage));
        var (sort, order) = Order(columns, total);
        var found = await QueryAsync(
            $"""
            SELECT listed.subject, {Sql.Raw(Segment is null ? "NULL" : "entered_at")} {From}
            {order} LIMIT {PerPage} OFFSET {(page - 1) * PerPage}
            """,
            row => (
                Subject: model.ReadKey(row, 0),
                Joined: row.IsDBNull(1) ? (DateTime?)null : Runtime.Storage.ReadInstant(row, 1).Utc));

        var subjects = found.ConvertAll(row => row.Subject);
        var activity = await http.Get<DailyFigures>().OfSubjectsAsync(model, subjects, aborted);
        var rows = found.Zip(await reader.RowsAsync(model, subjects, aborted), (listed, row) => new
        {
            row.Key,
            row.Name,
            Values = columns.ConvertAll(column => row.Attributes.GetValueOrDefault(column.Name)),
            JoinedAt = listed.Joined,
            Activity = activity.GetValueOrDefault(listed.Subject),
        });
        return new { Attributes = columns, Rows = rows.ToList(), total, page, PerPage, sort, Search = _search };
    }

    // A missing value comes last in either direction, and the key settles ties. An unknown sort is the usual one.
    private (string Sort, Sql Order) Order(List<AttributeColumn> columns, long total)
    {
        var sort = http.Parameter("sort") ?? "";
        var (by, direction) = sort is ['-', .. var rest] ? (rest, Sql.Raw("DESC")) : (sort, Sql.Raw("ASC"));

        // The plus drops the column's affinity, with which SQLite would not look the subject up by index.
        var subject = Sql.Raw(model.KeyType == KeyType.Integer ? "+listed.subject" : "listed.subject");
        if (ActivityOrder.Figures(by, Runtime.Storage, model, $"SELECT {subject} {From}", total) is { } figures)
        {
            var figure = Sql.Raw(by == "events" ? "coalesce(sorted.figure, 0)" : "sorted.figure");
            return (sort, $"""
                LEFT JOIN ({figures}) sorted ON sorted.subject = {subject}
                ORDER BY {figure} {direction} NULLS LAST, listed.subject
                """);
        }

        if (columns.Find(column => $"@{column.Name}" == by) is { } attribute)
        {
            var value = Sql.Raw(attribute.Type switch
            {
                AttributeType.Number => "CAST(sorted.number AS double precision)",
                AttributeType.DateTime => "sorted.instant",
                _ => "sorted.folded",
            });
            return (sort, $"""
                LEFT JOIN {Runtime.Storage.Tables.For(model).Attributes} sorted
                    ON sorted.metric = {Metric.Of(model.Id, MetricKind.Attribute, attribute.Name).Id}
                    AND sorted.subject = {subject}
                ORDER BY {value} {direction} NULLS LAST, listed.subject
                """);
        }

        return by == "key" ? (sort, (Sql)$"ORDER BY listed.subject {direction}")
            : Segment is null ? ("key", (Sql)$"ORDER BY listed.subject")
            : by == "joined" ? (sort, (Sql)$"ORDER BY entered_at {direction}, listed.subject")
            : ("-joined", (Sql)$"ORDER BY entered_at DESC, listed.subject");
    }

    private async Task<List<T>> QueryAsync<T>(Sql select, Func<DbDataReader, T> read)
    {
        await using var keys = ReadsRows ? Rows.Keys() : null;
        await using var session = await Runtime.OpenAsync(http.RequestAborted);
        await using var command = session.CreateCommand(
            keys is null ? select : (Sql)$"WITH stickle_found (subject) AS (\n{Sql.Raw(keys.CommandText)}\n)\n{select}");
        var parameters = keys?.Parameters.Cast<DbParameter>().ToArray() ?? [];
        keys?.Parameters.Clear();
        command.Parameters.AddRange(parameters);

        // Typing in the builder abandons one query after another.
        await using var interrupt = session.Provider.InterruptOn(session.Connection, http.RequestAborted);
        await using var reader = await command.ExecuteReaderAsync(http.RequestAborted);
        var rows = new List<T>();
        while (await reader.ReadAsync(http.RequestAborted))
        {
            rows.Add(read(reader));
        }

        return rows;
    }
}

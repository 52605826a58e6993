using Stickle.Storage;

namespace Stickle.Tests.Lifecycle;

/// <summary>Searches Stickle's tables as the database lists them, so it also finds a table that the code has forgotten.</summary>
internal static class Catalog
{
    /// <summary>Each table and column, of whatever type, whose text holds this text in any case.</summary>
    public static async Task<List<string>> HoldersOfAsync<TContext>(this TestApp<TContext> app, string text)
        where TContext : DbContext
    {
        var holders = new List<string>();
        foreach (var table in (await ColumnsAsync(app)).GroupBy(column => column.Table, column => column.Name))
        {
            holders.AddRange(await app.SqlAsync(_ => Sql.UnionAll(table.Select(column => (Sql)$"""
                SELECT DISTINCT {$"{table.Key}.{column}"} FROM {Sql.Raw(table.Key)}
                WHERE lower(CAST({Sql.Raw($"\"{column}\"")} AS text)) LIKE {$"%{text.ToLowerInvariant()}%"}
                """))));
        }

        return holders;
    }

    /// <summary>The tables that have a subject, by their names without schema, prefix or type of key.</summary>
    public static async Task<List<string>> SubjectTablesAsync<TContext>(this TestApp<TContext> app)
        where TContext : DbContext =>
        [
            .. (await ColumnsAsync(app))
                .Where(column => column.Name == "subject")
                .Select(column => Bare(column.Table))
                .Distinct()
                .Order(),
        ];

    public static async Task<List<string>> EmptyTablesAsync<TContext>(this TestApp<TContext> app)
        where TContext : DbContext
    {
        var tables = (await ColumnsAsync(app)).Select(column => column.Table).Distinct();
        return await app.SqlAsync(_ => Sql.UnionAll(
            tables.Select(table => (Sql)$"SELECT {table} WHERE NOT EXISTS (SELECT 1 FROM {Sql.Raw(table)})")));
    }

    public static string Bare(string table) =>
        System.Text.RegularExpressions.Regex.Replace(table, @"^stickle_(data\.)?|(_bigint|_uuid|_text)?(\.\w+)?$", "");

    private static async Task<IEnumerable<(string Table, string Name)>> ColumnsAsync<TContext>(TestApp<TContext> app)
        where TContext : DbContext =>
        (await app.SqlAsync(_ => Sql.Raw(app.Database.Kind == Db.Sqlite
            ? """
                SELECT t.name, c.name FROM sqlite_master t, pragma_table_info(t.name) c
                WHERE t.type = 'table' AND t.name GLOB 'stickle_*'
                """
            : """
                SELECT 'stickle_data.' || relname, attname FROM pg_class JOIN pg_attribute ON attrelid = pg_class.oid
                WHERE relnamespace = 'stickle_data'::regnamespace AND relkind IN ('r', 'p') AND NOT relispartition
                    AND attnum > 0 AND NOT attisdropped
                """)))
        .Select(row => (row.Split('|')[0], row.Split('|')[1]));
}

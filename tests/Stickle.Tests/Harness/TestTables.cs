using Microsoft.EntityFrameworkCore.Metadata;

namespace Stickle.Tests;

/// <summary>Creates a test app's own tables, and on Citus places them as STICKLE_TEST_CITUS_TABLES says.</summary>
internal static class TestTables
{
    /// <summary><c>local</c>, <c>reference</c> or <c>distributed</c>.</summary>
    public static string Placement { get; } = Environment.GetEnvironmentVariable("STICKLE_TEST_CITUS_TABLES") switch
    {
        null or "" => "local",
        ("local" or "reference" or "distributed") and var known => known,
        var other => throw new InvalidOperationException(
            $"STICKLE_TEST_CITUS_TABLES is '{other}', but must be local, reference or distributed."),
    };

    public static async Task CreateTablesAsync(this DbContext db)
    {
        if (await db.Database.EnsureCreatedAsync() && TestCluster.IsUsed && db.Database.IsNpgsql() && Placement != "local"
            && await db.Database.SqlQueryRaw<int>("SELECT 1 FROM pg_extension WHERE extname = 'citus'").AnyAsync())
        {
            await db.Database.ExecuteSqlRawAsync(string.Join(";\n", Statements(db.Model.GetRelationalModel().Tables.ToList())));
        }
    }

    // Distributed means the tables of tracked entities, each by its key. The others are then reference tables.
    private static IEnumerable<string> Statements(List<ITable> tables)
    {
        yield return "SET LOCAL citus.multi_shard_modify_mode = 'sequential'";
        foreach (var table in tables)
        {
            // Citus takes no identity column smaller than bigint, and a foreign key to a distributed table only from its own shard.
            foreach (var key in table.ForeignKeyConstraints)
            {
                yield return $"ALTER TABLE {NameOf(table)} DROP CONSTRAINT \"{key.Name}\"";
            }

            foreach (var column in table.Columns.Where(IsSmallIdentity))
            {
                var sequence = $"\"{table.Name}_{column.Name}_serial\"";
                yield return $"""
                    ALTER TABLE {NameOf(table)} ALTER "{column.Name}" DROP IDENTITY IF EXISTS;
                    CREATE SEQUENCE {sequence} AS integer;
                    ALTER TABLE {NameOf(table)} ALTER "{column.Name}" SET DEFAULT nextval('{sequence}')
                    """;
            }
        }

        foreach (var table in tables)
        {
            yield return IsDistributed(table)
                ? $"SELECT create_distributed_table('{NameOf(table)}', '{table.PrimaryKey!.Columns[0].Name}')"
                : $"SELECT create_reference_table('{NameOf(table)}')";
        }

        foreach (var key in tables.SelectMany(table => table.ForeignKeyConstraints).Where(key => !IsDistributed(key.PrincipalTable)))
        {
            var action = key.OnDeleteAction switch
            {
                Microsoft.EntityFrameworkCore.Migrations.ReferentialAction.Cascade => "CASCADE",
                Microsoft.EntityFrameworkCore.Migrations.ReferentialAction.SetNull => "SET NULL",
                _ => "NO ACTION",
            };
            yield return $"""
                ALTER TABLE {NameOf(key.Table)} ADD CONSTRAINT "{key.Name}" FOREIGN KEY ({NamesOf(key.Columns)})
                REFERENCES {NameOf(key.PrincipalTable)} ({NamesOf(key.PrincipalColumns)}) ON DELETE {action}
                """;
        }
    }

    // An entity that other tracked ones belong to, such as a company, is joined on a column that they are not distributed by.
    private static bool IsDistributed(ITable table) => Placement == "distributed" && IsTracked(table)
        && table.PrimaryKey is { Columns.Count: 1 }
        && !table.ReferencingForeignKeyConstraints.Any(key => IsTracked(key.Table));

    private static bool IsTracked(ITable table) =>
        table.EntityTypeMappings.Any(mapping => mapping.TypeBase.ClrType.IsAssignableTo(typeof(IStickleEntity)));

    private static bool IsSmallIdentity(IColumn column) =>
        column.StoreType is "integer" or "smallint" && column.PropertyMappings.Any(mapping =>
            mapping.Property.ValueGenerated == ValueGenerated.OnAdd && mapping.Property.IsPrimaryKey());

    private static string NameOf(ITable table) => $"\"{table.Schema ?? "public"}\".\"{table.Name}\"";

    private static string NamesOf(IEnumerable<IColumn> columns) => string.Join(", ", columns.Select(column => $"\"{column.Name}\""));
}

using Npgsql;
using Stickle.Postgres;
using Stickle.Storage;

namespace Stickle.Tests;

/// <summary>
/// The Citus cluster whose coordinator STICKLE_TEST_CITUS names. Its workers are those of its database <c>postgres</c>, and
/// take the same credentials. Each test's database is made on every node.
/// </summary>
internal static class TestCluster
{
    private static readonly Lazy<Task<List<string>>> Found = new(FindNodesAsync);

    public static string? Coordinator { get; } =
        Environment.GetEnvironmentVariable("STICKLE_TEST_CITUS") is { Length: > 0 } given ? given : null;

    public static bool IsUsed => Coordinator is not null;

    /// <summary>A connection string for each node, ending with the coordinator.</summary>
    public static Task<List<string>> Nodes => Found.Value;

    /// <summary>Makes a cluster of a database that every node has.</summary>
    public static async Task JoinAsync(string database)
    {
        var nodes = await Nodes;
        foreach (var node in nodes)
        {
            await TestDatabase.RunAsync(node, database, "CREATE EXTENSION citus");
        }

        foreach (var (index, node) in nodes.Select(node => new NpgsqlConnectionStringBuilder(node)).Reverse().Index())
        {
            var add = index == 0 ? "citus_set_coordinator_host" : "citus_add_node";
            await TestDatabase.RunAsync(nodes[^1], database, $"SELECT {add}('{node.Host}', {node.Port})");
        }
    }

    /// <summary>Does what <c>stickle distribute</c> does to a database with Stickle's tables.</summary>
    public static async Task<List<PlacedTable>> DistributeAsync(string database, int? shards = null)
    {
        await using var context = new DbContext(
            new DbContextOptionsBuilder().UseNpgsql(TestDatabase.OnServer(database) + ";Pooling=false").Options);
        await using var session = await StorageSession.OpenAsync(new PostgresProvider(), context, owner: null, default);
        return await new CitusDistributor(session).DistributeAsync(shards, default);
    }

    private static async Task<List<string>> FindNodesAsync()
    {
        await using var connection = new NpgsqlConnection(TestDatabase.OnServer("postgres") + ";Pooling=false");
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(
            "SELECT nodename, nodeport FROM pg_dist_node WHERE noderole = 'primary' ORDER BY groupid DESC", connection);
        await using var reader = await command.ExecuteReaderAsync();
        var nodes = new List<string>();
        while (await reader.ReadAsync())
        {
            nodes.Add(new NpgsqlConnectionStringBuilder(Coordinator) { Host = reader.GetString(0), Port = reader.GetInt32(1) }
                .ConnectionString);
        }

        return nodes.Count > 1 ? nodes : throw new InvalidOperationException(
            "STICKLE_TEST_CITUS must name a coordinator whose database 'postgres' lists it and its workers in pg_dist_node.");
    }
}

using System.CommandLine;
using Stickle.Postgres;
using Stickle.Schema;
using static Stickle.Cli.Shell.Wording;

namespace Stickle.Cli.Commands;

internal sealed class DistributeCommand : ToolCommand
{
    private readonly Option<int?> _shards;

    public DistributeCommand()
        : base("distribute", "Spreads Stickle's tables over a Citus cluster") =>
        _shards = AddOption<int?>("--shards", "COUNT", "How many shards each table gets [default: citus.shard_count]");

    public override IReadOnlyList<string> Examples =>
        ["distribute --environment Production", "distribute --database postgres://coordinator/shop --shards 48"];

    public override async Task<int> RunAsync(ParseResult given, Workspace workspace, CancellationToken cancellationToken)
    {
        var (runtime, shards) = (workspace.Runtime, given.GetValue(_shards));
        if (shards is < 1 or > CitusDistributor.MostShards)
        {
            throw new StickleInputException($"--shards must be from 1 to {CitusDistributor.MostShards}.");
        }

        if (workspace.ModelName is not null)
        {
            throw new StickleInputException("Models share their tables, so distribute cannot be used with --model.");
        }

        // Before connecting, which would create the file.
        if (runtime.Storage is not PostgresProvider)
        {
            throw new StickleInputException("Only PostgreSQL with the Citus extension can be distributed, and this is SQLite.");
        }

        await using var session = await runtime.ConnectAsync(cancellationToken);
        var (distributor, migrator) = (new CitusDistributor(session), new Migrator(runtime.Storage));
        await distributor.CheckAsync(cancellationToken);
        if (await session.NumberAsync(runtime.Storage.HasSchema, cancellationToken) == 0)
        {
            await migrator.ApplyAsync(session, cancellationToken);
        }
        else if (await migrator.PendingAsync(session, cancellationToken) is [var pending, ..])
        {
            // It may be the database of an app, which would refuse to start on a newer schema than its own.
            throw new StickleInputException($"The database lacks the migration {pending}. Run 'dotnet stickle migrate' first.");
        }

        var moved = await workspace.Terminal.WhileAsync(
            "Distributing", () => distributor.DistributeAsync(shards, cancellationToken));
        var each = Count(await distributor.ShardsAsync(cancellationToken), "shard");
        var spread = moved.Count(table => table.Wanted == Placement.Distributed);
        workspace.Terminal.Out.WriteLine(moved is []
            ? $"The tables are already distributed, in {each} each."
            : $"Distributed {Count(spread, "table")} in {each} each, and copied {moved.Count - spread} to every node. "
                + "Restart any app or worker that is running.");
        return 0;
    }
}

using System.Diagnostics;
using Stickle.Tests;

namespace Stickle.Soak;

/// <summary>One run, from an empty cluster to the verdict.</summary>
internal static class SoakRun
{
    public static async Task<bool> RunAsync(TimeSpan length, int seed, CancellationToken cancellationToken)
    {
        await using var postgres = new OwnPostgres();
        await postgres.CreateAsync(durable: true);
        await using var relay = new Relay(postgres.Port);
        await using var inspector = new Inspector(postgres.ConnectionString);
        await inspector.CreateShopAsync();

        var logs = Directory.CreateTempSubdirectory("stickle-soak-").FullName;
        Console.WriteLine($"Seed {seed}, {length.TotalMinutes} minutes. The logs of the app and the worker are in {logs}.");
        var relayed = $"Host=127.0.0.1;Port={relay.Port};Username=postgres;Database=app;SSL Mode=Disable";
        await using var app = new Child(ShopHost.App, relayed, logs);
        await using var worker = new Child(ShopHost.Worker, relayed, logs);
        await app.StartAsync(cancellationToken);
        await worker.StartAsync(cancellationToken);
        await inspector.SettleAsync(cancellationToken);

        var (ledger, chaos) = (new Ledger(), new Chaos(postgres, relay, app, worker, new(seed)));
        using var traffic = new Traffic(app, ledger);
        await traffic.RunAsync(seed, chaos.RunAsync(length, cancellationToken), cancellationToken);

        var settling = Stopwatch.StartNew();
        await inspector.SettleAsync(cancellationToken);
        var settled = settling.Elapsed;

        // The one segment that is not live is only as new as its last export.
        await inspector.ExportAsync<InDebt>();
        await inspector.SettleAsync(cancellationToken);
        Console.WriteLine($"\nFaults: {chaos}.\nEvents: {ledger}.\nStored: {await inspector.FiguresAsync()}.");
        Console.WriteLine($"The workers had caught up {settled.TotalSeconds:F0} s after the last call.\n");
        await app.KillAsync();
        await worker.KillAsync();
        return await new Verdict(inspector, ledger).PassesAsync();
    }
}

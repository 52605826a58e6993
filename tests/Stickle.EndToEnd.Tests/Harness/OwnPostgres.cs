using System.Net;
using System.Net.Sockets;
using Stickle.Cli.Tests;

namespace Stickle.EndToEnd.Tests;

/// <summary>A PostgreSQL server that a test may stop.</summary>
public sealed class OwnPostgres : IAsyncDisposable
{
    private readonly string _bin = Environment.GetEnvironmentVariable("STICKLE_TEST_POSTGRES_BIN")
        ?? throw new InvalidOperationException(
            "This test needs PostgreSQL's programs. Use scripts/test, or set STICKLE_TEST_POSTGRES_BIN.");

    // Root's own temporary folder may be closed to the server's owner.
    private readonly string _data =
        Path.Combine(Environment.IsPrivilegedProcess ? "/tmp" : Path.GetTempPath(), $"stickle-outage-{Guid.NewGuid():N}");

    private readonly int _port = FreePort();

    public string ConnectionString => $"Host=127.0.0.1;Port={_port};Username=postgres;Database=app";

    public async Task CreateAsync()
    {
        await RunAsync("initdb", "--username=postgres", "--auth=trust", "--encoding=UTF8", "--locale=C", "--no-sync");
        await File.AppendAllLinesAsync(
            Path.Combine(_data, "postgresql.conf"),
            ["listen_addresses = '127.0.0.1'", "unix_socket_directories = ''", $"port = {_port}", "fsync = off"]);
        await StartAsync();
    }

    public Task StartAsync() => RunAsync("pg_ctl", "start", "--wait", $"--log={Path.Combine(_data, "server.log")}");

    public Task StopAsync() => RunAsync("pg_ctl", "stop", "--wait", "--mode=fast");

    public async ValueTask DisposeAsync()
    {
        if (File.Exists(Path.Combine(_data, "postmaster.pid")))
        {
            await StopAsync();
        }

        if (Directory.Exists(_data))
        {
            Directory.Delete(_data, recursive: true);
        }
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    // PostgreSQL refuses to run as root.
    private async Task RunAsync(string program, params string[] arguments)
    {
        string[] owner = Environment.IsPrivilegedProcess ? ["runuser", "-u", "nobody", "--"] : [];
        var outcome = await Repository.RunAsync(
            "env", ["LC_ALL=C", .. owner, Path.Combine(_bin, program), $"--pgdata={_data}", .. arguments]);
        Assert.True(outcome.Code == 0, outcome.Out + outcome.Error);
    }
}

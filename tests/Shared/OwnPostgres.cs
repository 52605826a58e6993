using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Stickle.Tests;

/// <summary>A PostgreSQL server that a test may stop.</summary>
public sealed class OwnPostgres : IAsyncDisposable
{
    private readonly string _bin = Environment.GetEnvironmentVariable("STICKLE_TEST_POSTGRES_BIN")
        ?? throw new InvalidOperationException(
            "This needs PostgreSQL's programs. Use scripts/test or scripts/with-postgres, or set STICKLE_TEST_POSTGRES_BIN.");

    // Root's own temporary folder may be closed to the server's owner.
    private readonly string _data =
        Path.Combine(Environment.IsPrivilegedProcess ? "/tmp" : Path.GetTempPath(), $"stickle-outage-{Guid.NewGuid():N}");

    public int Port { get; } = FreePort();

    public string ConnectionString => $"Host=127.0.0.1;Port={Port};Username=postgres;Database=app";

    public async Task CreateAsync(bool durable = false)
    {
        await RunAsync("initdb", "--username=postgres", "--auth=trust", "--encoding=UTF8", "--locale=C", "--no-sync");
        await File.AppendAllLinesAsync(
            Path.Combine(_data, "postgresql.conf"),
            ["listen_addresses = '127.0.0.1'", "unix_socket_directories = ''", $"port = {Port}", $"fsync = {durable}"]);
        await StartAsync();
    }

    public Task StartAsync() => RunAsync("pg_ctl", "start", "--wait", $"--log={Path.Combine(_data, "server.log")}");

    public Task StopAsync() => RunAsync("pg_ctl", "stop", "--wait", "--mode=fast");

    /// <summary>Ends every process at once, so that the next start has to recover from the log.</summary>
    public Task CrashAsync() => RunAsync("pg_ctl", "stop", "--wait", "--mode=immediate");

    public async ValueTask DisposeAsync()
    {
        if (File.Exists(Path.Combine(_data, "postmaster.pid")))
        {
            await CrashAsync();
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
        string[] command = ["LC_ALL=C", .. owner, Path.Combine(_bin, program), $"--pgdata={_data}", .. arguments];
        using var process = Process.Start(new ProcessStartInfo("env", command)
        {
            WorkingDirectory = "/",
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        var output = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        if (process.ExitCode != 0)
        {
            throw new InvalidOperationException($"{program} failed. {string.Concat(output)}");
        }
    }
}

using System.Net;
using System.Net.Sockets;
using Npgsql;

namespace Stickle.Tests.Tracking;

/// <summary>
/// A loopback proxy to the test server that breaks a connection at a COMMIT, just before or just after the server gets it.
/// </summary>
internal sealed class CommitCutter : IAsyncDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly NpgsqlConnectionStringBuilder _server;
    private readonly bool _commitArrives;
    private readonly Task _accepting;
    private int _armed;

    public CommitCutter(string connectionString, bool commitArrives)
    {
        (_server, _commitArrives) = (new(connectionString), commitArrives);
        _listener.Start();
        _accepting = AcceptAsync();
    }

    public int Cuts { get; private set; }

    public string ConnectionString => new NpgsqlConnectionStringBuilder(_server.ConnectionString)
    {
        Host = "127.0.0.1",
        Port = ((IPEndPoint)_listener.LocalEndpoint).Port,
        SslMode = SslMode.Disable,
    }.ConnectionString;

    public void CutNextCommit() => _armed = 1;

    public async ValueTask DisposeAsync()
    {
        _listener.Dispose();
        await _accepting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private async Task AcceptAsync()
    {
        while (true)
        {
            _ = RelayAsync(await _listener.AcceptTcpClientAsync());
        }
    }

    private async Task RelayAsync(TcpClient accepted)
    {
        using var client = accepted;
        using var server = new TcpClient(_server.Host!, _server.Port) { NoDelay = true };
        var replies = server.GetStream().CopyToAsync(client.GetStream());
        var buffer = new byte[65_536];
        while (await client.GetStream().ReadAsync(buffer) is > 0 and var length)
        {
            var cut = buffer.AsSpan(0, length).IndexOf("COMMIT\0"u8) >= 0 && Interlocked.Exchange(ref _armed, 0) == 1;
            if (cut)
            {
                Cuts++;
                client.Close();
            }

            if (!cut || _commitArrives)
            {
                await server.GetStream().WriteAsync(buffer.AsMemory(0, length));
            }

            if (cut)
            {
                await (_commitArrives ? replies : Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                return;
            }
        }
    }
}

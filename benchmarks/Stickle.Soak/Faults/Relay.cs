using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace Stickle.Soak;

/// <summary>What becomes of a <c>COMMIT</c> on its way to the server.</summary>
internal enum CommitFate
{
    Passes,

    /// <summary>The connection is cut before the server has it.</summary>
    Lost,

    /// <summary>The server commits, and the connection is cut in place of its answer.</summary>
    AnswerLost,

    /// <summary>It never arrives, and the client waits until the server goes away.</summary>
    Withheld,
}

/// <summary>The network between the app's processes and PostgreSQL, all on loopback.</summary>
internal sealed class Relay : IAsyncDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly ConcurrentDictionary<Socket, bool> _clients = [];
    private readonly int _serverPort;
    private readonly Task _accepting;
    private volatile CommitFate _commits;
    private int _brokenCommits;

    public Relay(int serverPort)
    {
        _serverPort = serverPort;
        _listener.Start();
        _accepting = AcceptAsync();
    }

    public int Port => ((IPEndPoint)_listener.LocalEndpoint).Port;

    public CommitFate Commits { get => _commits; set => _commits = value; }

    public int BrokenCommits => Volatile.Read(ref _brokenCommits);

    public void CutAll()
    {
        foreach (var client in _clients.Keys)
        {
            client.Close(timeout: 0);
        }
    }

    public async ValueTask DisposeAsync()
    {
        _listener.Dispose();
        await _accepting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        CutAll();
    }

    private static async Task PumpAsync(Socket from, Socket to, Func<ReadOnlySpan<byte>, CommitFate> judge)
    {
        var buffer = new byte[32_768];
        while (await from.ReceiveAsync(buffer) is > 0 and var count && judge(buffer.AsSpan(0, count)) is var fate
            && fate != CommitFate.Lost)
        {
            if (fate != CommitFate.Withheld)
            {
                await to.SendAsync(buffer.AsMemory(0, count));
            }
        }
    }

    private async Task AcceptAsync()
    {
        while (true)
        {
            _ = RelayAsync(await _listener.AcceptSocketAsync());
        }
    }

    // However it ends, both sides are closed, and that is all there is to do about an error.
    private async Task RelayAsync(Socket client)
    {
        using var server = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        var answers = CommitFate.Passes;
        try
        {
            client.NoDelay = _clients[client] = true;
            await server.ConnectAsync(IPAddress.Loopback, _serverPort);
            await Task.WhenAny(PumpAsync(client, server, Judge), PumpAsync(server, client, _ => answers));
        }
        finally
        {
            _clients.TryRemove(client, out _);
            client.Dispose();
        }

        CommitFate Judge(ReadOnlySpan<byte> sent)
        {
            var fate = _commits;
            if (fate == CommitFate.Passes || !sent.EndsWith("COMMIT\0"u8))
            {
                return CommitFate.Passes;
            }

            Interlocked.Increment(ref _brokenCommits);
            answers = fate == CommitFate.AnswerLost ? CommitFate.Lost : answers;
            return fate;
        }
    }
}

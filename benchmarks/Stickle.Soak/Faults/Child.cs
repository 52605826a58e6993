using System.Diagnostics;

namespace Stickle.Soak;

/// <summary>The app or the worker, in a process of its own.</summary>
internal sealed class Child(string role, string connectionString, string logFolder) : IAsyncDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private readonly FileStream _log = new(
        Path.Combine(logFolder, $"{role}.log"), FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 0);

    private Process? _process;
    private Task _logging = Task.CompletedTask;
    private volatile Uri? _address;

    /// <summary>Null while it is down, since its old port may be another program's by then.</summary>
    public Uri? Address => _address;

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        var host = Environment.ProcessPath!;
        string[] assembly = Path.GetFileNameWithoutExtension(host) == "dotnet" ? [typeof(Child).Assembly.Location] : [];
        _process = Process.Start(new ProcessStartInfo(host, [.. assembly, role, connectionString])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        _logging = _process.StandardError.BaseStream.CopyToAsync(_log, CancellationToken.None);
        _address = new(
            await _process.StandardOutput.ReadLineAsync(cancellationToken).AsTask().WaitAsync(Patience, cancellationToken)
            ?? throw new InvalidOperationException($"The {role} did not start. See {_log.Name}."));
    }

    /// <summary>Sends SIGKILL. A process that has ended by itself fails the run: no fault of the database may end the app.</summary>
    public Task KillAsync() => _process is { HasExited: false }
        ? EndAsync()
        : throw new InvalidOperationException($"The {role} ended by itself. See {_log.Name}.");

    public async ValueTask DisposeAsync()
    {
        await EndAsync();
        await _log.DisposeAsync();
    }

    private async Task EndAsync()
    {
        using var process = _process;
        (_process, _address) = (null, null);
        if (process is not null)
        {
            process.Kill();
            await process.WaitForExitAsync();
            await _logging;
        }
    }
}

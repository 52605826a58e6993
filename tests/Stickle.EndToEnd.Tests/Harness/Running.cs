using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using Stickle.Cli.Tests;

namespace Stickle.EndToEnd.Tests;

/// <summary>A process that a test has started, and that ends with it.</summary>
public sealed partial class Running : IAsyncDisposable
{
    // Only there to end a test that has failed.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private readonly Process _process;
    private readonly Task<string> _errors;

    private Running(string program, string[] arguments)
    {
        _process = Process.Start(new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["no_proxy"] = "127.0.0.1" },
        })!;
        _errors = _process.StandardError.ReadToEndAsync();
    }

    /// <summary>A program that is built beside the tests.</summary>
    public static Running Dotnet(string assembly, params string[] arguments) => new(
        Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
        [Path.Combine(AppContext.BaseDirectory, $"{assembly}.dll"), .. arguments]);

    public static Running Node(string script, params string[] arguments)
    {
        var folder = Path.Combine(Repository.Root, "tests", "Stickle.EndToEnd.Tests", "sdks");
        Assert.True(Directory.Exists(Path.Combine(Repository.Root, "node_modules")), "Use scripts/test, or run 'npm ci'.");
        return new("node", [Path.Combine(folder, script), .. arguments]);
    }

    /// <summary>Null once it has ended with success.</summary>
    public async Task<string?> ReadLineAsync()
    {
        if (await _process.StandardOutput.ReadLineAsync().WaitAsync(Patience) is { } line)
        {
            return line;
        }

        await _process.WaitForExitAsync();
        Assert.True(_process.ExitCode == 0, $"Exit code {_process.ExitCode}. {await _errors}");
        return null;
    }

    /// <summary>The next loopback address that it prints.</summary>
    public async Task<string> AddressAsync() =>
        Address().Match(await ReadLineAsync() ?? throw new InvalidOperationException("It printed no address."))
            is { Success: true } found
            ? found.Value
            : await AddressAsync();

    /// <summary>Closes its input, waits for it to succeed, and returns the lines that were not read yet.</summary>
    public async Task<List<string>> FinishAsync()
    {
        _process.StandardInput.Close();
        var lines = new List<string>();
        while (await ReadLineAsync() is { } line)
        {
            lines.Add(line);
        }

        return lines;
    }

    /// <summary>Sends SIGTERM, waits for it to succeed, and returns what it wrote to standard error.</summary>
    public async Task<string> StopAsync()
    {
        await Repository.RunAsync("sh", "-c", $"kill {_process.Id.ToString(CultureInfo.InvariantCulture)}");
        await FinishAsync();
        return await _errors;
    }

    /// <summary>Sends SIGKILL.</summary>
    public Task KillAsync()
    {
        _process.Kill();
        return _process.WaitForExitAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await KillAsync();
        _process.Dispose();
    }

    [GeneratedRegex(@"http://127\.0\.0\.1:\d+")]
    private static partial Regex Address();
}

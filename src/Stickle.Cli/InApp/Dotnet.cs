using System.Diagnostics;

namespace Stickle.Cli.InApp;

/// <summary>Runs the <c>dotnet</c> command.</summary>
internal static class Dotnet
{
    public static ProcessStartInfo StartInfo(string folder, IEnumerable<string> arguments) =>
        new(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") is { Length: > 0 } host ? host : "dotnet", arguments)
        {
            WorkingDirectory = folder,
        };

    /// <summary>
    /// Runs it apart from this process's streams, so that it neither takes piped input nor adds to the results.
    /// </summary>
    public static async Task<(int Code, string Output)> CaptureAsync(ProcessStartInfo start, CancellationToken cancellationToken)
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        using var process = Process.Start(start)!;
        process.StandardInput.Close();
        var output = Task.WhenAll(
            process.StandardOutput.ReadToEndAsync(cancellationToken),
            process.StandardError.ReadToEndAsync(cancellationToken));
        return (await WaitAsync(process, TimeSpan.Zero, cancellationToken), string.Concat(await output));
    }

    /// <summary>Waits for the exit code. Once cancelled, the process has <paramref name="grace"/> to end by itself.</summary>
    public static async Task<int> WaitAsync(Process process, TimeSpan grace, CancellationToken cancellationToken)
    {
        try
        {
            await process.WaitForExitAsync(cancellationToken);
        }
        catch (OperationCanceledException)
        {
            if (!process.WaitForExit(grace))
            {
                process.Kill(entireProcessTree: true);
                throw;
            }
        }

        return process.ExitCode;
    }
}

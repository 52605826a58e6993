using System.Diagnostics;

namespace Stickle.Benchmarks;

/// <summary>Starts this program again.</summary>
internal static class Self
{
    private static string[] Command => Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
        ? [Environment.ProcessPath!, typeof(Self).Assembly.Location]
        : [Environment.ProcessPath!];

    /// <summary>Beside a new PostgreSQL cluster with default settings.</summary>
    public static async Task<int> RunWithPostgresAsync(string[] arguments)
    {
        var root = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(root.FullName, "Stickle.sln")))
        {
            root = root.Parent ?? throw new InvalidOperationException("Run from a clone, or set STICKLE_TEST_POSTGRES.");
        }

        var script = Path.Combine(root.FullName, "scripts", "with-postgres");
        using var process = Process.Start("bash", [script, "--durable", .. Command, .. arguments]);
        await process.WaitForExitAsync();
        return process.ExitCode;
    }

    /// <summary>For work whose memory is measured. Returns what it prints.</summary>
    public static async Task<string> RunAsync(params string[] arguments)
    {
        using var process = Process.Start(
            new ProcessStartInfo(Command[0], [.. Command[1..], .. arguments]) { RedirectStandardOutput = true })!;
        var output = await process.StandardOutput.ReadToEndAsync();
        await process.WaitForExitAsync();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"'{arguments[0]}' failed.");
    }
}

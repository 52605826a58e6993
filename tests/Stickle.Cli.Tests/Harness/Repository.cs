using System.Diagnostics;

namespace Stickle.Cli.Tests;

public static class Repository
{
    public static string Root { get; } = Find(new(AppContext.BaseDirectory));

    /// <summary>The CDNOW purchase files, which have no known licence and so are not in the repository.</summary>
    public static string Data { get; } = Path.GetFullPath("../shared/data", Root);

    public static async Task<Outcome> RunAsync(string program, params string[] args)
    {
        using var process = Process.Start(
            new ProcessStartInfo(program, args) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        return new(process.ExitCode, await output, await error);
    }

    private static string Find(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "Stickle.sln")) ? folder.FullName : Find(folder.Parent!);
}

/// <summary>A theory that is skipped, and says so, where the CDNOW files are absent.</summary>
public sealed class CdnowTheoryAttribute : TheoryAttribute
{
    public CdnowTheoryAttribute() =>
        Skip = Directory.Exists(Repository.Data)
            ? null
            : $"The CDNOW purchase files are not part of the repository, and {Repository.Data} is absent.";
}

using System.Text.Json;
using Stickle.Cli.Shell;

namespace Stickle.Cli.InApp;

/// <summary>Which app the user means, and how to build and run it.</summary>
internal sealed record AppRequest(string? Project, bool Build, string? Configuration, string? Framework, string? Environment);

/// <summary>Finds an app's project, and asks MSBuild to build it and say where the result is.</summary>
internal static class AppProject
{
    public static async Task<BuiltApp> BuildAsync(AppRequest request, Terminal terminal, CancellationToken cancellationToken)
    {
        var project = Find(terminal.PathOf(request.Project ?? "."));
        var (name, properties) = (Path.GetFileName(project), await RunMSBuildAsync(project, request, cancellationToken));
        if (properties["TargetPath"] is not { Length: > 0 } assembly)
        {
            throw new StickleInputException($"{name} targets {properties["TargetFrameworks"]}. Choose one with --framework.");
        }

        if (properties["OutputType"].Equals("Library", StringComparison.OrdinalIgnoreCase))
        {
            throw new StickleInputException(
                $"{name} is a library. Give the project of the app that calls AddStickle with --project.");
        }

        return File.Exists(assembly)
            ? BuiltApp.Checked(Path.GetDirectoryName(project)!, assembly)
            : throw new StickleInputException($"{name} has not been built: there is no {assembly}. Leave out --no-build.");
    }

    private static string Find(string path)
    {
        if (!Directory.Exists(path))
        {
            return !File.Exists(path)
                    ? throw new StickleInputException($"There is no project or folder {path}. Check --project.")
                : IsProject(path) ? path
                : throw new StickleInputException(
                    $"{path} is not a project. --project takes the app's .csproj file or its folder.");
        }

        return Directory.GetFiles(path).Where(IsProject).Order(StringComparer.Ordinal).ToList() switch
        {
            [] => throw new StickleInputException(
                $"There is no project in {path}. Give the app with --project, or work without one with --database FILE.db."),
            [var only] => only,
            var several => throw new StickleInputException(
                $"{path} has several projects: {string.Join(", ", several.Select(Path.GetFileName))}. "
                    + "Choose one with --project."),
        };
    }

    private static bool IsProject(string path) =>
        Path.GetExtension(path).ToUpperInvariant() is ".CSPROJ" or ".FSPROJ" or ".VBPROJ";

    private static async Task<Dictionary<string, string>> RunMSBuildAsync(
        string project, AppRequest request, CancellationToken cancellationToken)
    {
        var results = Path.GetTempFileName();
        try
        {
            // A build node that stayed alive would hold the pipes open.
            var start = Dotnet.StartInfo(Path.GetDirectoryName(project)!,
            [
                "msbuild", project, "-nologo", "-verbosity:quiet", "-terminalLogger:off", "-nodeReuse:false", "-maxCpuCount",
                "-consoleLoggerParameters:ErrorsOnly", "-getProperty:TargetPath,TargetFrameworks,OutputType",
                $"-getResultOutputFile:{results}",
                .. request.Build ? ["-restore", "-target:Build"] : Array.Empty<string>(),
                .. Property("Configuration", request.Configuration),
                .. Property("TargetFramework", request.Framework),
            ]);
            var (code, output) = await Dotnet.CaptureAsync(start, cancellationToken);
            if (code != 0)
            {
                throw new InvalidOperationException(
                    $"{output.Trim()}{Environment.NewLine}The build of {Path.GetFileName(project)} failed.");
            }

            using var json = JsonDocument.Parse(await File.ReadAllTextAsync(results, cancellationToken));
            return json.RootElement.GetProperty("Properties").Deserialize<Dictionary<string, string>>()!;
        }
        finally
        {
            File.Delete(results);
        }
    }

    // MSBuild reads the same escapes as a URL, and would take a semicolon for the start of another property.
    private static string[] Property(string name, string? value) =>
        value is null ? [] : [$"-property:{name}={Uri.EscapeDataString(value)}"];
}

using System.Diagnostics;

namespace Stickle.Cli.InApp;

/// <summary>An app that the tool can run inside.</summary>
/// <param name="Folder">The project's folder, which is the app's content root.</param>
/// <param name="Assembly">The path of its entry assembly.</param>
internal sealed record BuiltApp(string Folder, string Assembly)
{
    /// <summary>The tool calls the internals of the app's copy of Stickle, so the two must be of one version.</summary>
    public static BuiltApp Checked(string folder, string assembly)
    {
        var own = typeof(StickleBuilder).Assembly.Location;
        var (name, theirs) = (
            Path.GetFileNameWithoutExtension(assembly),
            Path.Combine(Path.GetDirectoryName(assembly)!, Path.GetFileName(own)));
        if (!File.Exists(theirs))
        {
            throw new StickleInputException(
                $"{name} does not use Stickle. Run 'dotnet add package Stickle' there, "
                    + "and call builder.Services.AddStickle<YourDbContext>().");
        }

        return VersionOf(theirs) is var version && version == VersionOf(own)
            ? new(folder, assembly)
            : throw new InvalidOperationException(
                $"{name} uses Stickle {version}, but this tool is {VersionOf(own)}. "
                    + $"Run 'dotnet tool update dotnet-stickle --version {version} --allow-downgrade', "
                    + "with --global if it was installed so.");
    }

    // What follows a plus sign names the commit, and is no part of the package's version.
    private static string? VersionOf(string assembly) => FileVersionInfo.GetVersionInfo(assembly).ProductVersion?.Split('+')[0];
}

using System.Diagnostics;
using System.Reflection;
using System.Runtime.Loader;
using Stickle.Cli.Shell;

namespace Stickle.Cli.InApp;

/// <summary>
/// Both ends of running the tool a second time, with an app's assemblies and runtime settings in place of its own.
/// </summary>
internal static class AppProcess
{
    /// <summary>
    /// The first argument of that process. The app's assembly, the user's folder and the user's arguments follow.
    /// </summary>
    public const string Marker = "--inside-app";

    public static async Task<int> StartAsync(
        BuiltApp app, string? environment, string[] args, Terminal terminal, CancellationToken cancellationToken)
    {
        var start = Dotnet.StartInfo(app.Folder,
        [
            "exec", "--depsfile", Path.ChangeExtension(app.Assembly, ".deps.json"),
            "--runtimeconfig", Path.ChangeExtension(app.Assembly, ".runtimeconfig.json"),
            typeof(AppProcess).Assembly.Location, Marker, app.Assembly, terminal.Folder, .. args,
        ]);
        string[] variables = ["DOTNET_ENVIRONMENT", "ASPNETCORE_ENVIRONMENT"];
        if (environment is not null || variables.All(name => string.IsNullOrEmpty(Environment.GetEnvironmentVariable(name))))
        {
            Array.ForEach(variables, name => start.Environment[name] = environment ?? "Development");
        }

        // Ctrl+C reaches that process too, which then gets the time to say so itself.
        using var process = Process.Start(start)!;
        var code = await Dotnet.WaitAsync(process, ToolProcess.Grace + TimeSpan.FromSeconds(1), cancellationToken);
        return code is 0 or Failures.WrongInput ? code : Failures.Failed;
    }

    public static int Run(string[] args)
    {
        // The host takes the app's name, and so its user secrets, from the entry assembly, and Stickle looks for segments there.
        var app = AssemblyLoadContext.Default.LoadFromAssemblyPath(args[0]);
        Assembly.SetEntryAssembly(app);
        var main = app.EntryPoint!;
        void AppMain() => main.Invoke(
            null, BindingFlags.DoNotWrapExceptions, null, main.GetParameters().Length == 0 ? [] : [Array.Empty<string>()], null);

        var run = new ToolAssemblies().LoadFromAssemblyPath(typeof(AppProcess).Assembly.Location)
            .GetType(typeof(ToolProcess).FullName!)!.GetMethod(nameof(ToolProcess.RunIn))!
            .CreateDelegate<Func<string, Action, string[], int>>();
        var code = run(args[1], AppMain, args[2..]);

        // Returning would wait for any thread that the app has started.
        Environment.Exit(code);
        return code;
    }

    /// <summary>
    /// Keeps the tool's own libraries apart from the app's, which may have other versions of them. All else is the app's.
    /// </summary>
    private sealed class ToolAssemblies() : AssemblyLoadContext("dotnet-stickle")
    {
        private static readonly string Folder = Path.GetDirectoryName(typeof(AppProcess).Assembly.Location)!;

        protected override Assembly? Load(AssemblyName assemblyName) =>
            assemblyName.Name is { } name
            && (name is "System.CommandLine" || name.StartsWith("Spectre.", StringComparison.Ordinal))
                ? LoadFromAssemblyPath(Path.Combine(Folder, name + ".dll"))
                : null;
    }
}

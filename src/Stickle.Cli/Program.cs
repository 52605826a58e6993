using Stickle.Cli.InApp;

// Started inside an app, this process has only the app's assemblies, so nothing here may touch the tool's own dependencies.
return args is [AppProcess.Marker, ..] ? AppProcess.Run(args[1..]) : Stickle.Cli.Shell.ToolProcess.Run(args);

// Or ASP.NET Core's generator would make it public.
internal static partial class Program;

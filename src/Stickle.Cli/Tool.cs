using System.CommandLine;
using System.CommandLine.Help;
using Stickle.Cli.Alone;
using Stickle.Cli.Commands;
using Stickle.Cli.InApp;
using Stickle.Cli.Shell;

namespace Stickle.Cli;

/// <summary>Reads the command line, finds the services that the command is to work with, and runs it.</summary>
/// <param name="terminal">Where it reads and writes.</param>
/// <param name="appMain">The entry point of the app, if this process has the app's assemblies.</param>
internal sealed class Tool(Terminal terminal, Action? appMain = null)
{
    private readonly CommonOptions _common = new();

    public async Task<int> RunAsync(string[] args, CancellationToken cancellationToken)
    {
        // Without response files, since @FILE is a filter.
        var parsed = Root().Parse(args, new() { ResponseFileTokenReplacer = null });
        try
        {
            if (parsed.Errors.Count > 0)
            {
                var help = parsed.CommandResult.Command is ToolCommand named ? $"{named.Name} --help" : "--help";
                var faults = string.Join(Environment.NewLine, parsed.Errors.Select(error => error.Message).Distinct());
                throw new StickleInputException($"{faults}{Environment.NewLine}See 'dotnet stickle {help}'.");
            }

            var code = parsed is { Action: null, CommandResult.Command: ToolCommand command }
                ? await RunAsync(command, parsed, args, cancellationToken)
                : parsed.Invoke(new() { Output = terminal.Out, Error = terminal.Error, EnableDefaultExceptionHandler = false });
            await terminal.Out.FlushAsync(CancellationToken.None);
            return code;
        }
        catch (Exception error)
        {
            terminal.Say(
                cancellationToken.IsCancellationRequested ? Failures.Cancelled : Failures.Describe(error, terminal.Verbose));
            return Failures.ExitCodeOf(error);
        }
    }

    private Command Root()
    {
        var root = new Command("stickle", "Imports, queries and looks after Stickle's data, in an app or on a database alone.")
        {
            new ImportCommand(), new QueryCommand(), new SaveSegmentCommand(), new ExportSegmentsCommand(),
            new ExportSegmentCommand(), new MigrateCommand(), new VerifyCommand(), new RebuildCommand(),
            new PruneCommand(), new EraseCommand(), new ExportSubjectCommand(), new ExplainCommand(),
            new DeleteSegmentCommand(), new DeliveriesCommand(), new ServeCommand(),
            new StaticSegmentCommand(), new BackfillCommand(), new StatisticsCommand(), new DistributeCommand(),
        };
        _common.AddTo(root);
        root.Add(new HelpOption { Action = new HelpWithExamples() });
        root.Add(new VersionOption());
        return root;
    }

    private async Task<int> RunAsync(ToolCommand command, ParseResult parsed, string[] args, CancellationToken cancellationToken)
    {
        var clock = parsed.GetValue(_common.Now) is { } now ? new FixedClock(now) : null;
        var model = parsed.GetValue(_common.Model);
        terminal.Verbose = parsed.GetValue(_common.Verbose);
        if (_common.DatabaseOf(parsed) is { } given)
        {
            using var database = DatabaseAddress.Parse(given, terminal);
            await using var services = AloneServices.Build(database, clock);
            return await command.RunAsync(parsed, new(services, terminal, model, database), cancellationToken);
        }

        if (appMain is not null)
        {
            var keepLogging = terminal.Verbose || command is ServeCommand;
            await using var app = await AppHost.BuildAsync(appMain, clock, keepLogging, cancellationToken);
            return await command.RunAsync(parsed, new(app.Services, terminal, model, alone: null), cancellationToken);
        }

        var request = _common.AppOf(parsed);
        var built = await terminal.WhileAsync(
            "Building the app",
            () => AppProject.BuildAsync(request, terminal, cancellationToken));
        return await AppProcess.StartAsync(built, request.Environment, args, terminal, cancellationToken);
    }

    private sealed class FixedClock(DateTimeOffset now) : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => now;
    }
}

using System.CommandLine;
using Stickle.Cli.Shell;
using Stickle.Segments.Export;

namespace Stickle.Cli.Commands;

internal sealed class ExportSegmentsCommand() : ToolCommand("export-segments", "Recomputes who is in every segment")
{
    public override IReadOnlyList<string> Examples =>
    [
        "export-segments",
        "export-segments --database shop.db --model company --now 2026-03-31T23:59:59Z",
    ];

    public override async Task<int> RunAsync(ParseResult given, Workspace workspace, CancellationToken cancellationToken)
    {
        var (terminal, model) = (workspace.Terminal, workspace.ModelName is null ? null : workspace.Model);
        await workspace.RequireDatabaseAsync(cancellationToken);
        await workspace.RequireOwnModelsAsync(cancellationToken);
        var isFresh = await AppWork.RefreshAttributesAsync(workspace, cancellationToken);
        var run = await terminal.WhileAsync("Exporting", () => workspace.Get<SegmentExporter>()
            .RunAsync(model is null ? ExportRequest.All : new(stored => stored.Definition.Model == model), cancellationToken));
        foreach (var export in run.Exports)
        {
            terminal.Out.WriteLine(Wording.Of(export));
        }

        foreach (var (segment, error) in run.Failures)
        {
            terminal.Say($"{segment.Name} ({segment.Model.Name}) was not exported. {Failures.Describe(error, terminal.Verbose)}");
        }

        if (run is { Exports: [], Failures: [] })
        {
            terminal.Say("There are no segments. Add one with 'dotnet stickle save-segment', or as a class in the app.");
        }

        return isFresh && run.Failures is [] ? 0 : Failures.Failed;
    }
}

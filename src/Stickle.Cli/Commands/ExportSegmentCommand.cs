using System.CommandLine;
using System.Text;
using Stickle.Cli.Shell;
using Stickle.Segments.Csv;
using Stickle.Segments.Definitions;
using Stickle.Segments.Export;

namespace Stickle.Cli.Commands;

internal sealed class ExportSegmentCommand : ToolCommand
{
    private readonly Argument<string> _name;
    private readonly Option<string> _csv;
    private readonly Option<bool> _notify;

    public ExportSegmentCommand()
        : base("export-segment", "Recomputes who is in one segment")
    {
        _name = AddArgument("NAME", "The segment's class name or saved name");
        _csv = AddOption<string>("--csv", "FILE", "Also write the members and their attributes here; - is standard output");
        Add(_notify = new("--notify") { Description = "Listeners hear of every change, even a first export's or an import's" });
    }

    public override IReadOnlyList<string> Examples =>
    [
        "export-segment AtRisk --csv at-risk.csv",
        "export-segment Slipping --database shop.db --now 2026-03-31T23:59:59Z",
    ];

    public override async Task<int> RunAsync(ParseResult given, Workspace workspace, CancellationToken cancellationToken)
    {
        var (terminal, path) = (workspace.Terminal, given.GetValue(_csv));

        // Opened first, so that a bad path leaves no export in the history. Excel needs the byte-order mark to read UTF-8.
        await using var file = path is null or "-" ? null : ReplacedFile.Create(terminal.PathOf(path), Encoding.UTF8);
        await workspace.RequireDatabaseAsync(cancellationToken);
        await workspace.RequireOwnModelsAsync(cancellationToken);
        var segment = await FindAsync(workspace, given.GetRequiredValue(_name), cancellationToken);
        var isFresh = await AppWork.RefreshAttributesAsync(workspace, cancellationToken);
        var export = await terminal.WhileAsync(
            "Exporting",
            () => workspace.Get<SegmentExporter>().ExportAsync(segment, given.GetValue(_notify), cancellationToken));
        if (path is not null)
        {
            await workspace.Get<MemberCsv>()
                .WriteAsync(segment.Model, segment.Id, file?.Writer ?? terminal.Out, cancellationToken);
            await (file?.CommitAsync() ?? Task.CompletedTask);
        }

        (path is "-" ? terminal.Error : terminal.Out).WriteLine(Wording.Of(export));
        return isFresh ? 0 : Failures.Failed;
    }

    /// <summary>
    /// With no <c>--model</c>, the default model's segment of this name, or else that of the one model that has it.
    /// </summary>
    public static async Task<SegmentDefinition> FindAsync(Workspace workspace, string name, CancellationToken cancellationToken)
    {
        var catalog = workspace.Get<SegmentCatalog>();
        var isSettled = workspace.ModelName is not null || (await catalog.ListAsync(cancellationToken))
            .Any(stored => stored.Definition.Name == name && stored.Definition.Model == workspace.DefaultModel);
        return await catalog.FindAsync(isSettled ? workspace.Model : null, name, cancellationToken);
    }
}

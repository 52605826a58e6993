using System.CommandLine;
using Stickle.Segments.Definitions;

namespace Stickle.Cli.Commands;

internal sealed class SaveSegmentCommand : ToolCommand
{
    private readonly FilterOption _filter = new();
    private readonly Argument<string> _name;
    private readonly Option<string> _description;
    private readonly Option<int?> _interval;
    private readonly Option<bool> _exportOnly;
    private readonly Option<bool> _alwaysNotify;

    public SaveSegmentCommand()
        : base("save-segment", "Stores a filter as a segment, or replaces the one of that name")
    {
        _name = AddArgument("NAME", "What filters and commands call the segment");
        Add(_filter);
        _description = AddOption<string>("--description", "TEXT", "What the segment is for");
        _interval = AddOption<int?>("--export-interval", "MINUTES", "How often a running app exports it");
        Add(_exportOnly = new("--export-only") { Description = "Its members change only at exports, and not as facts arrive" });
        Add(_alwaysNotify = new("--always-notify") { Description = "Listeners also hear of what a new definition causes" });
    }

    public override IReadOnlyList<string> Examples =>
    [
        "save-segment Slipping --filter @slipping.json",
        """save-segment Large --model company --filter '{"number": "seats", "greaterThan": 50}' --export-interval 60""",
    ];

    public override async Task<int> RunAsync(ParseResult given, Workspace workspace, CancellationToken cancellationToken)
    {
        var (name, filter, model) = (given.GetRequiredValue(_name), _filter.Read(given, workspace.Terminal), workspace.Model);
        await workspace.RequireOwnModelsAsync(cancellationToken);
        var options = new SavedSegmentOptions
        {
            Description = given.GetValue(_description),
            ExportInterval = given.GetValue(_interval),
            Live = !given.GetValue(_exportOnly),
            AlwaysNotify = given.GetValue(_alwaysNotify),
        };
        await workspace.Get<SavedSegments>().SaveAsync(model, name, filter, options, cancellationToken);
        workspace.Terminal.Say($"Saved {name} ({model.Name}). Its members change at the next export.");
        return 0;
    }
}

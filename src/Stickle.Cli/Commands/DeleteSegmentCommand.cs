using System.CommandLine;
using Stickle.Segments.Definitions;

namespace Stickle.Cli.Commands;

internal sealed class DeleteSegmentCommand : ToolCommand
{
    private readonly Argument<string> _name;

    public DeleteSegmentCommand()
        : base("delete-segment", "Removes a saved or archived segment, with its members and history") =>
        _name = AddArgument("NAME", "The segment");

    public override IReadOnlyList<string> Examples => ["delete-segment Slipping", "delete-segment Large --model company"];

    public override async Task<int> RunAsync(ParseResult given, Workspace workspace, CancellationToken cancellationToken)
    {
        var (name, model) = (given.GetRequiredValue(_name), workspace.Model);
        await workspace.RequireDatabaseAsync(cancellationToken);
        await workspace.RequireOwnModelsAsync(cancellationToken);
        await workspace.Get<SavedSegments>().DeleteAsync(model, name, cancellationToken);
        workspace.Terminal.Say($"Deleted {name} ({model.Name}).");
        return 0;
    }
}

using System.CommandLine;
using Stickle.Cli.Shell;
using Stickle.Erasure;
using Stickle.Facts;

namespace Stickle.Cli.Commands;

internal sealed class EraseCommand : ToolCommand
{
    private readonly Argument<string> _key;
    private readonly Option<bool> _lift;

    public EraseCommand()
        : base("erase", "Deletes everything about one subject, and ignores it from then on")
    {
        _key = AddArgument("KEY", "The subject's key");
        _lift = AddOption<bool>("--lift", null, "Let an erased subject be tracked again instead");
    }

    public override IReadOnlyList<string> Examples =>
        ["erase 42", "erase acme --model company --database shop.db", "erase 42 --lift"];

    public override async Task<int> RunAsync(ParseResult given, Workspace workspace, CancellationToken cancellationToken)
    {
        var (terminal, model, key) = (workspace.Terminal, workspace.Model, given.GetRequiredValue(_key));
        var (subject, named) = (model.ParseKey(key), $"{model.Name} {StoredText.Quote(key)}");
        await workspace.RequireDatabaseAsync(cancellationToken);
        await workspace.RequireOwnModelsAsync(cancellationToken);
        var eraser = workspace.Get<SubjectEraser>();
        if (given.GetValue(_lift))
        {
            terminal.Out.WriteLine(
                await eraser.LiftAsync(model, subject, cancellationToken)
                    ? $"The {named} can be tracked again."
                    : $"The {named} was not erased.");
            return 0;
        }

        var facts = await terminal.WhileAsync("Erasing", () => eraser.EraseAsync(model, subject, cancellationToken));
        terminal.Out.WriteLine($"Erased the {named}, with {Wording.Count(facts, "fact")}.");
        return 0;
    }
}

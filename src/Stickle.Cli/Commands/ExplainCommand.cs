using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using Stickle.Segments.Definitions;
using Stickle.Segments.Explaining;

namespace Stickle.Cli.Commands;

internal sealed class ExplainCommand : ToolCommand
{
    private readonly Argument<string> _key;
    private readonly FilterOption _filter = new() { Required = false };
    private readonly Option<string> _segment;

    public ExplainCommand()
        : base("explain", "Shows why one subject matches a filter or a segment, or does not")
    {
        _key = AddArgument("KEY", "The subject's key");
        Add(_filter);
        _segment = AddOption<string>("--segment", "NAME", "The segment to explain [default: every segment of the model]");
    }

    public override IReadOnlyList<string> Examples =>
        ["explain 42", "explain 42 --segment AtRisk", "explain acme --model company --filter @expanding.json"];

    public override async Task<int> RunAsync(ParseResult given, Workspace workspace, CancellationToken cancellationToken)
    {
        var (terminal, model, name) = (workspace.Terminal, workspace.Model, given.GetValue(_segment));
        var subject = model.ParseKey(given.GetRequiredValue(_key));
        var filter = given.GetValue(_filter) is null ? null
            : name is null ? _filter.Read(given, terminal)
            : throw new StickleInputException("Give --filter or --segment, not both.");
        await workspace.RequireDatabaseAsync(cancellationToken);
        await workspace.RequireOwnModelsAsync(cancellationToken);
        await using var scope = workspace.Runtime.CreateScope();
        var (explainer, catalog) = (scope.ServiceProvider.GetRequiredService<Explainer>(), workspace.Get<SegmentCatalog>());
        if (filter is not null)
        {
            Print(await explainer.ExplainAsync(model, subject, filter, cancellationToken));
            if (!await explainer.HasRowAsync(model, subject, cancellationToken))
            {
                terminal.Say($"No {model.Name} with this key can be found, so no query would return it.");
            }

            return 0;
        }

        if (name is not null)
        {
            Print(await explainer.ExplainAsync(
                await catalog.FindAsync(model, name, cancellationToken), subject, cancellationToken));
            return 0;
        }

        var segments = (await catalog.ListAsync(cancellationToken)).Where(stored => stored.Definition.Model == model).ToList();
        var failed = false;
        foreach (var (index, stored) in segments.Index())
        {
            try
            {
                var explanation = await explainer.ExplainAsync(stored.Definition, subject, cancellationToken);
                Print($"{(index == 0 ? "" : "\n")}{explanation}");
            }
            catch (Exception error) when (!cancellationToken.IsCancellationRequested)
            {
                terminal.Say($"{stored.Definition.Name} could not be explained. {error.Message}");
                failed = true;
            }
        }

        return segments is []
            ? throw new StickleInputException($"The model {model.Name} has no segments. Give a filter with --filter.")
            : failed ? 1 : 0;

        void Print(object lines) =>
            terminal.Out.WriteLine(lines.ToString()!.Replace("\n", terminal.Out.NewLine, StringComparison.Ordinal));
    }
}

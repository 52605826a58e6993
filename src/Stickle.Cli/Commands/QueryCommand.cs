using System.CommandLine;
using System.Globalization;

namespace Stickle.Cli.Commands;

internal sealed class QueryCommand : ToolCommand
{
    private readonly FilterOption _filter = new();
    private readonly Option<bool> _count;

    public QueryCommand()
        : base("query", "Prints the keys that match a filter, one a line, in key order")
    {
        Add(_filter);
        _count = AddOption<bool>("--count", null, "Print only how many match");
    }

    public override IReadOnlyList<string> Examples =>
    [
        """query --filter '{"text": "plan", "equalTo": "pro"}' --count""",
        "query --database shop.db --filter @slipping.json --now 2026-03-31T12:00:00Z",
    ];

    public override async Task<int> RunAsync(ParseResult given, Workspace workspace, CancellationToken cancellationToken)
    {
        var (filter, model, output) = (_filter.Read(given, workspace.Terminal), workspace.Model, workspace.Terminal.Out);
        await workspace.RequireDatabaseAsync(cancellationToken);
        await workspace.RequireOwnModelsAsync(cancellationToken);
        await using var scope = workspace.Runtime.CreateScope();
        var matches = Matches.Of(scope.ServiceProvider, model, filter);
        if (given.GetValue(_count))
        {
            output.WriteLine((await matches.CountAsync(cancellationToken)).ToString(CultureInfo.InvariantCulture));
            return 0;
        }

        await foreach (var key in matches.KeysAsync(cancellationToken))
        {
            output.WriteLine(key);
        }

        return 0;
    }
}

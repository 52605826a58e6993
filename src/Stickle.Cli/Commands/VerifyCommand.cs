using System.CommandLine;
using Stickle.Cli.Shell;
using Stickle.Facts;
using Stickle.Rollups;

namespace Stickle.Cli.Commands;

internal sealed class VerifyCommand()
    : ToolCommand("verify", "Recounts rollups, sessions and current attributes from the raw facts")
{
    public override IReadOnlyList<string> Examples => ["verify", "verify --database postgres://localhost/shop --model user"];

    public override async Task<int> RunAsync(ParseResult given, Workspace workspace, CancellationToken cancellationToken)
    {
        var terminal = workspace.Terminal;
        await workspace.RequireDatabaseAsync(cancellationToken);
        var mismatches = await terminal.WhileAsync(
            "Recounting", () => workspace.Get<RollupVerifier>().VerifyAsync(workspace.ModelName, cancellationToken));
        if (mismatches is [])
        {
            terminal.Out.WriteLine("Everything agrees with a recount.");
            return 0;
        }

        foreach (var (model, table, subjects, examples) in mismatches)
        {
            var keys = string.Join(", ", examples.Select(StoredText.Quote)) + (subjects > examples.Count ? ", …" : "");
            terminal.Out.WriteLine($"{model}: the {table} of {Wording.Count(subjects, "subject")} differ from a recount: {keys}");
        }

        await terminal.Out.FlushAsync(cancellationToken);
        terminal.Say("Run 'dotnet stickle rebuild' to derive them again.");
        return Failures.Failed;
    }
}

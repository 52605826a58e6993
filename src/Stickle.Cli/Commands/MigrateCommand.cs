using System.CommandLine;
using Stickle.Schema;

namespace Stickle.Cli.Commands;

internal sealed class MigrateCommand : ToolCommand
{
    private readonly Option<bool> _script;
    private readonly Option<int?> _from;

    public MigrateCommand()
        : base("migrate", "Creates or upgrades Stickle's tables")
    {
        _script = AddOption<bool>("--script", null, "Print the SQL instead, without connecting");
        _from = AddOption<int?>("--from", "VERSION", "With --script, the number of the last migration that the database has");
    }

    public override IReadOnlyList<string> Examples =>
    [
        "migrate --environment Production",
        "migrate --database postgres://localhost/shop --script > stickle.sql",
        "migrate --script --from 1",
    ];

    public override async Task<int> RunAsync(ParseResult given, Workspace workspace, CancellationToken cancellationToken)
    {
        var (terminal, from) = (workspace.Terminal, given.GetValue(_from));
        if (given.GetValue(_script))
        {
            var migrator = new Migrator(workspace.Runtime.Storage);
            terminal.Out.Write(from < 0 || from > migrator.Latest
                ? throw new StickleInputException($"--from must be from 0 to {migrator.Latest}, this version's last migration.")
                : migrator.Script(from ?? 0));
            return 0;
        }

        if (from is not null)
        {
            throw new StickleInputException(
                "--from goes with --script. Without it, migrate reads the version from the database.");
        }

        var applied = await terminal.WhileAsync("Migrating", () => workspace.Runtime.Schema.MigrateAsync(cancellationToken));
        terminal.Out.WriteLine(applied is [] ? "The schema is up to date." : $"Applied {string.Join(", ", applied)}.");
        return 0;
    }
}

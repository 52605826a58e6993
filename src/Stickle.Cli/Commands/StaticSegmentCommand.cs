using System.CommandLine;
using Stickle.Cli.Shell;
using Stickle.Import;
using Stickle.Segments;
using Stickle.Segments.Lists;

namespace Stickle.Cli.Commands;

internal sealed class StaticSegmentCommand : ToolCommand
{
    private readonly FilterOption _filter = new() { Required = false };
    private readonly Argument<string> _name;
    private readonly Option<string[]> _keys;
    private readonly Option<string> _csv, _id, _encoding, _description;
    private readonly Option<bool> _append, _noHeader, _notify, _quiet;

    public StaticSegmentCommand()
        : base("static-segment", "Sets the members of a list, from keys, a file or those who match a filter now")
    {
        _name = AddArgument("NAME", "What filters and commands call the segment");
        _keys = AddOption<string[]>("--key", "KEY", "A member (repeats)");
        _csv = AddOption<string>("--csv", "FILE", "A CSV file, or one with a key on each line; - is standard input");
        Add(_filter);
        _append = AddOption<bool>("--append", null, "Keep the present members");
        _id = AddOption<string>("--id", "COL", "The file's column of keys: a header or a position from 1");
        _noHeader = AddOption<bool>("--no-header", null, "The file's first row is data");
        _encoding = AddOption<string>("--encoding", "NAME", "The file's encoding, such as windows-1251, if it is not found");
        _description = AddOption<string>("--description", "TEXT", "What the segment is for");
        _notify = AddOption<bool>("--notify", null, "Listeners hear of the first members too");
        _quiet = AddOption<bool>("--no-notify", null, "Listeners hear nothing of this change");
    }

    public override IReadOnlyList<string> Examples =>
    [
        "static-segment Beta --csv testers.csv",
        "static-segment Beta --append --key 17 --key 42",
        "static-segment Contacted --filter @at-risk.json --database shop.db",
    ];

    public override async Task<int> RunAsync(ParseResult given, Workspace workspace, CancellationToken cancellationToken)
    {
        if (new Option[] { _keys, _csv, _filter }.Count(option => given.GetResult(option) is { Implicit: false }) != 1)
        {
            throw new StickleInputException("Give the members with one of --key, --csv and --filter.");
        }

        await workspace.RequireDatabaseAsync(cancellationToken);
        await workspace.RequireOwnModelsAsync(cancellationToken);
        var change = await ChangeAsync(given, workspace, cancellationToken);
        workspace.Terminal.Out.WriteLine(Wording.Of(change.Counts));
        foreach (var (keys, noun) in new[] { (change.UnknownKeys, "unknown key"), (change.RepeatedKeys, "repeated key") })
        {
            if (keys.Count > 0)
            {
                workspace.Terminal.Say($"{Wording.Count(keys.Count, noun)}: {KeyList.Sample(keys)}");
            }
        }

        return 0;
    }

    private async Task<StaticSegmentChange> ChangeAsync(
        ParseResult given, Workspace workspace, CancellationToken cancellationToken)
    {
        var (terminal, model, name) = (workspace.Terminal, workspace.Model, given.GetRequiredValue(_name));
        var options = new StaticSegmentOptions
        {
            Append = given.GetValue(_append),
            Description = given.GetValue(_description),
            Notify = given.GetValue(_quiet) ? false : given.GetValue(_notify) ? true : null,
            KeyColumn = given.GetValue(_id),
            NoHeader = given.GetValue(_noHeader),
            Encoding = given.GetValue(_encoding),
        };
        if (given.GetValue(_csv) is { } path)
        {
            using var file = await ImportFile.OpenAsync(path is "-" ? path : terminal.PathOf(path), cancellationToken);
            return await workspace.Get<StaticSegments>().FromFileAsync(model, name, file, options, cancellationToken);
        }

        var lists = workspace.Get<ListKeeper>();
        return given.GetValue(_keys) is [_, ..] keys
            ? await lists.FromKeysAsync(model, name, keys, options, cancellationToken)
            : await lists.FromFilterAsync(model, name, _filter.Read(given, terminal), options, cancellationToken);
    }
}

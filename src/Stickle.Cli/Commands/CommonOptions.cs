using System.CommandLine;
using System.CommandLine.Parsing;
using Stickle.Cli.InApp;
using Stickle.Facts;
using Stickle.Time;

namespace Stickle.Cli.Commands;

/// <summary>The options that every command takes, before or after its name.</summary>
internal sealed class CommonOptions
{
    private readonly Option<string> _database =
        Text("--database", "FILE|URL", "Work alone, on a SQLite file or a PostgreSQL URL or connection string");

    private readonly Option<string> _project =
        Text("--project", "PATH", "The app's project or its folder [default: the current folder]");

    private readonly Option<string> _configuration =
        Text("--configuration", "NAME", "The app's build configuration, such as Release");

    private readonly Option<string> _framework = Text("--framework", "NAME", "The app's target framework, if it has several");

    private readonly Option<string> _environment = Text("--environment", "NAME", "The app's environment [default: Development]");

    private readonly Option<bool> _noBuild = new("--no-build") { Description = "Use the app as it was last built" };

    public Option<string> Model { get; } =
        Text("--model", "NAME", "The model to work on [default: user, or the app's only model]");

    public Option<DateTimeOffset?> Now { get; } = new("--now")
    {
        HelpName = "INSTANT",
        Description = "Stop the clock at this ISO instant, such as 2026-03-31T12:00:00Z",
        CustomParser = ParseInstant,
    };

    public Option<bool> Verbose { get; } =
        new("--verbose") { Description = "Show the app's log, and the stack trace of an error" };

    private Option[] AppOptions => [_project, _noBuild, _configuration, _framework, _environment];

    public void AddTo(Command root)
    {
        foreach (var option in (Option[])[_database, Model, Now, .. AppOptions, Verbose])
        {
            option.Recursive = true;
            root.Add(option);
        }
    }

    public string? DatabaseOf(ParseResult given) =>
        given.GetValue(_database) is not { } database ? null
        : Array.Find(AppOptions, option => given.GetResult(option) is { Implicit: false }) is { } other
            ? throw new StickleInputException($"--database works without an app, so it cannot be used with {other.Name}.")
            : database;

    public AppRequest AppOf(ParseResult given) => new(
        given.GetValue(_project),
        Build: !given.GetValue(_noBuild),
        given.GetValue(_configuration),
        given.GetValue(_framework),
        given.GetValue(_environment));

    private static Option<string> Text(string name, string valueName, string description) =>
        new(name) { HelpName = valueName, Description = description };

    private static DateTimeOffset? ParseInstant(ArgumentResult result)
    {
        var text = result.Tokens[0].Value;
        if ((IsoText.DateAndTime(text) ?? IsoText.DateAndTime($"{text}T00:00Z")) is { } instant)
        {
            return new(instant.Utc);
        }

        result.AddError($"--now takes an ISO instant or date, such as 2026-03-31T12:00:00Z, not {StoredText.Quote(text)}.");
        return null;
    }
}

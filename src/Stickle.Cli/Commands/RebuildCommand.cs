using System.CommandLine;
using System.Globalization;
using Stickle.Facts;
using Stickle.Rollups;
using Stickle.Time;

namespace Stickle.Cli.Commands;

internal sealed class RebuildCommand : ToolCommand
{
    private readonly Option<string> _zone;
    private readonly Option<string> _gap;

    public RebuildCommand()
        : base("rebuild", "Derives rollups, sessions and current attributes again from the raw facts")
    {
        _zone = AddOption<string>("--time-zone", "ZONE", "Count days in this IANA zone from now on");
        _gap = AddOption<string>("--session-gap", "GAP", "The longest pause within a session from now on: 45m, 2h or 00:45:00");
    }

    public override IReadOnlyList<string> Examples =>
        ["rebuild", "rebuild --database shop.db --time-zone Europe/Paris --session-gap 45m"];

    public override async Task<int> RunAsync(ParseResult given, Workspace workspace, CancellationToken cancellationToken)
    {
        var options = workspace.Runtime.Options;
        if (given.GetValue(_zone) is { } name && DayCalendar.For(name).Name is var zone)
        {
            options.TimeZone = string.IsNullOrEmpty(options.TimeZone) || DayCalendar.For(options.TimeZone).Name == zone
                ? zone
                : throw SetByApp("TimeZone", options.TimeZone);
        }

        if (given.GetValue(_gap) is { } text && ParseGap(text) is var gap)
        {
            options.SessionGap = options.SessionGap is not { } set || set == gap ? gap : throw SetByApp("SessionGap", set);
        }

        await workspace.RequireDatabaseAsync(cancellationToken);
        var settings = await workspace.Terminal.WhileAsync(
            "Rebuilding", () => workspace.Get<RollupRebuilder>().RebuildAsync(workspace.ModelName, cancellationToken));
        workspace.Terminal.Out.WriteLine(
            $"Rebuilt, with days in {settings.Calendar.Name} and a session gap of {settings.SessionGap}.");
        return 0;
    }

    private static StickleInputException SetByApp(string key, object value) =>
        new(
            $"The app sets Stickle:{key} to {value}, and would not start on a database with another. Change that setting, "
                + "then rebuild.");

    private static TimeSpan ParseGap(string text)
    {
        var culture = CultureInfo.InvariantCulture;
        var (digits, seconds) = text switch
        {
            [.. var number, 's'] => (number, 1L),
            [.. var number, 'm'] => (number, 60L),
            [.. var number, 'h'] => (number, 3600L),
            _ => (text, 60L),
        };
        var gap =
            int.TryParse(digits, NumberStyles.None, culture, out var count)
                ? TimeSpan.FromSeconds(Math.Min(count, 100_000) * seconds)
            : TimeSpan.TryParseExact(text, @"h\:mm\:ss", culture, out var span) ? span
            : TimeSpan.Zero;
        return gap > TimeSpan.Zero && gap <= TimeSpan.FromDays(1)
            ? gap
            : throw new StickleInputException(
                "--session-gap takes a time above zero and at most a day, such as 45m, 2h or 00:45:00, "
                    + $"not {StoredText.Quote(text)}.");
    }
}

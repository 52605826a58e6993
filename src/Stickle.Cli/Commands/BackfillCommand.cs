using System.CommandLine;
using Stickle.Cli.Shell;
using Stickle.Facts;
using Stickle.Segments.Backfill;
using Stickle.Time;

namespace Stickle.Cli.Commands;

internal sealed class BackfillCommand : ToolCommand
{
    private readonly Argument<string> _name;
    private readonly Option<string> _from;

    public BackfillCommand()
        : base("backfill", "Rebuilds a segment's daily history and statistics from the stored facts")
    {
        _name = AddArgument("NAME", "The segment's class name or saved name");
        _from = AddOption<string>("--from", "DATE", "The first day, such as 2026-01-01 or -90d. History since then is replaced");
        _from.Required = true;
    }

    public override IReadOnlyList<string> Examples =>
    [
        "backfill AtRisk --from 2026-01-01",
        "backfill Slipping --from -90d --database shop.db",
    ];

    public override async Task<int> RunAsync(ParseResult given, Workspace workspace, CancellationToken cancellationToken)
    {
        var from = StickleTime.Parse(given.GetRequiredValue(_from));
        await workspace.RequireDatabaseAsync(cancellationToken);
        await workspace.RequireOwnModelsAsync(cancellationToken);
        var segment = await ExportSegmentCommand.FindAsync(workspace, given.GetRequiredValue(_name), cancellationToken);
        var calendar = workspace.Runtime.Schema.Ready(caller: null).Calendar;
        var start = from.Start(workspace.Runtime.Now, calendar);
        var first = start >= Instant.Min && start <= FactRules.Latest
            ? DayCalendar.DateOf(calendar.DayOf(Instant.Later(start, Instant.Min + TimeSpan.FromDays(1))))
            : throw new StickleInputException($"--from {from} is outside the years for which facts can be stored.");
        var results = await workspace.Terminal.WithProgressAsync(
            show => workspace.Get<SegmentBackfiller>().RunAsync(segment, first, show, cancellationToken));
        foreach (var result in results)
        {
            var days = Wording.Count(result.Days, "day");
            workspace.Terminal.Out.WriteLine(FormattableString.Invariant(
                $"{result.Name} ({result.Model}): {days}, {result.Entries} entered, {result.Exits} exited"));
        }

        return 0;
    }
}

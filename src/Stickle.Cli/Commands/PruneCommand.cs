using System.CommandLine;
using Stickle.Retention;
using Stickle.Time;
using static Stickle.Cli.Shell.Wording;

namespace Stickle.Cli.Commands;

internal sealed class PruneCommand : ToolCommand
{
    private readonly Option<int?> _raw, _rollups;
    private readonly Option<bool> _repartition;

    public PruneCommand()
        : base("prune", "Deletes what is past retention, and looks after the partitions of events")
    {
        _raw = AddOption<int?>("--raw-event-days", "DAYS", "Keep raw events for this many days [default: the app's setting]");
        _rollups = AddOption<int?>("--rollup-days", "DAYS", "Keep rollups for this many days [default: the app's setting]");
        _repartition = AddOption<bool>("--repartition", null, "Move even large months to their partitions, while the app waits");
    }

    public override IReadOnlyList<string> Examples => ["prune", "prune --database shop.db --raw-event-days 90 --rollup-days 730"];

    public override async Task<int> RunAsync(ParseResult given, Workspace workspace, CancellationToken cancellationToken)
    {
        var options = workspace.Runtime.Options.Retention;
        options.RawEventDays = DaysOf(given, _raw) ?? options.RawEventDays;
        options.RollupDays = DaysOf(given, _rollups) ?? options.RollupDays;
        if (workspace.ModelName is not null)
        {
            throw new StickleInputException("Retention applies to every model, so prune cannot be used with --model.");
        }

        if (workspace.Runtime.Now > Instant.From(TimeProvider.System.GetUtcNow().AddMinutes(1)))
        {
            throw new StickleInputException(
                "prune takes no --now in the future: it would delete what is not old yet, and ignore new events until then.");
        }

        if (options.RollupDays < options.RawEventDays)
        {
            throw new StickleInputException(
                $"Rollups must be kept at least as long as raw events, but {options.RollupDays} days is less than "
                    + $"{options.RawEventDays}.");
        }

        await workspace.RequireDatabaseAsync(cancellationToken);
        await workspace.RequireOwnModelsAsync(cancellationToken);
        var report = await workspace.Terminal.WhileAsync(
            "Pruning", () => workspace.Get<Pruner>().PruneAsync(given.GetValue(_repartition), cancellationToken));
        var output = workspace.Terminal.Out;
        output.WriteLine(
            $"Raw events are kept {From(report.Settings.RawFromDay)}, and rollups {From(report.Settings.RollupsFromDay)}.");
        output.WriteLine(
            $"Deleted {Count(report.Events, "event")}, {Count(report.Rollups, "daily rollup")} and "
                + $"{Count(report.Visitors, "visitor")}.");
        if (workspace.Runtime.Storage.Partitions is not null)
        {
            output.WriteLine(
                $"Dropped {Count(report.PartitionsDropped, "partition")} of events, and created {report.PartitionsCreated}.");
        }

        foreach (var problem in report.Problems)
        {
            workspace.Terminal.Say(problem);
        }

        return 0;
    }

    private static int? DaysOf(ParseResult given, Option<int?> option) =>
        given.GetValue(option) is var days and not < 1
            ? days
            : throw new StickleInputException($"{option.Name} must be at least 1.");

    private static string From(int? day) => day is { } first ? $"from {IsoText.Format(DayCalendar.DateOf(first))}" : "for ever";
}

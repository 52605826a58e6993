using Stickle.Cli.Shell;
using Stickle.Import;
using static Stickle.Cli.Shell.Wording;

namespace Stickle.Cli.Commands;

/// <summary>Tells how a file was read, as messages, and what was stored, as the result.</summary>
internal static class ImportSummary
{
    public static void Write(ImportReport report, Terminal terminal)
    {
        var columns = report.Columns;
        (string Role, string? Names)[] roles =
        [
            ("id", columns.Id), ("time", columns.Time), ("event", columns.Event), ("value", columns.Value),
            ("group", columns.Group), ("attributes", string.Join(", ", columns.Attributes)),
            ("properties", string.Join(", ", columns.Properties)),
        ];
        var found = roles.Where(role => !string.IsNullOrEmpty(role.Names)).Select(role => $"{role.Role}: {role.Names}");
        foreach (var message in report.Notes.Append($"Columns read as {string.Join("; ", found)}.").Concat(report.InvalidReasons))
        {
            terminal.Say(string.Concat(message.Select(c => char.IsControl(c) ? ' ' : c)));
        }

        (long Number, string Text)[] others =
        [
            (report.Memberships, Count(report.Memberships, "membership")),
            (report.Duplicates, $"{Count(report.Duplicates, "fact")} already stored"),
            (report.Erased, $"{Count(report.Erased, "fact")} about erased subjects left out"),
            (report.Expired, $"{Count(report.Expired, "event")} past retention left out"),
            (report.RowsWithoutId, $"{Count(report.RowsWithoutId, "row")} without an id left out"),
            (report.InvalidRows, $"{Count(report.InvalidRows, "invalid row")} left out"),
        ];
        terminal.Out.WriteLine(
            $"Read {Count(report.RowsRead, "row")}: {Count(report.EventsStored, "event")} and " +
            $"{Count(report.AttributesStored, "attribute value")} added" +
            $"{string.Concat(others.Where(other => other.Number > 0).Select(other => $", {other.Text}"))}.");
    }
}

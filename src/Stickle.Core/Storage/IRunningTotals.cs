using Stickle.Models;

namespace Stickle.Storage;

/// <summary>A second rollup, derived from the daily one, that answers a long window from one row for each subject.</summary>
internal interface IRunningTotals
{
    /// <summary>The first day with any, for the row called <c>totals</c>.</summary>
    Sql FirstDay { get; }

    /// <summary>The occurrences in the days <c>[from, until)</c>, for the row called <c>totals</c>.</summary>
    Sql Occurrences(Sql fromDay, Sql untilDay);

    /// <summary>How many of the days <c>[from, until)</c> had any, for the row called <c>totals</c>.</summary>
    Sql ActiveDays(Sql fromDay, Sql untilDay);

    /// <summary>Whether the day had any, for the row called <c>totals</c>.</summary>
    Sql IsActiveOn(int day);

    /// <summary>
    /// A true condition that can keep a read out of parallel plans. To exclude its rows, every worker would read them all.
    /// </summary>
    Sql InOneProcess(bool wanted);

    /// <summary>A query for the table as it stood at the end of a day.</summary>
    Sql Through(Sql table, int day);

    /// <summary>A query for the subject and metric of each row that disagrees with the daily rollup.</summary>
    Sql Mismatches(StorageSession session, StoredModel model);

    /// <summary>Deletes these daily rows of subjects that are held, brings their totals in line, and returns how many.</summary>
    Task<int> DeleteDaysAsync(StorageSession session, StoredModel model, Sql dailyRows, CancellationToken cancellationToken);

    Task RebuildAsync(StorageSession session, StoredModel model, CancellationToken cancellationToken);
}

using System.Runtime.InteropServices;
using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Limits;
using Stickle.Models;
using Stickle.Retention;
using Stickle.Storage;

namespace Stickle.Import;

/// <summary>The names and months of a file's events, which the database must have room for before the first is stored.</summary>
internal sealed class ImportCensus(StickleRuntime runtime, StoredModel model)
{
    private readonly int _limit = runtime.Options.Limits.EventNames;
    private readonly HashSet<string> _names = [];
    private readonly Dictionary<Month, long> _months = [];

    public IEnumerable<Month> BusyMonths =>
        _months.Where(month => month.Value >= PartitionKeeper.EventsWorthPartition).Select(month => month.Key);

    public void Add(ImportRow row)
    {
        if (row.Event is not { } name)
        {
            return;
        }

        CollectionsMarshal.GetValueRefOrAddDefault(_months, Month.Of(row.At), out _)++;
        if (_names.Add(name) && _names.Count > _limit)
        {
            throw NameLimits.Refusal(model, name, _limit);
        }
    }

    public async Task CheckNamesAsync(CancellationToken cancellationToken)
    {
        await using var session = await runtime.OpenAsync(cancellationToken);
        var known = await session.QueryAsync(
            $"SELECT name FROM {session.Tables.Metrics} WHERE model = {model.Id} AND kind = {(short)MetricKind.Event}",
            row => row.GetString(0),
            cancellationToken);
        if (_names.Select(StoredText.Clean).Except(known).Skip(_limit - known.Count).FirstOrDefault() is { } refused)
        {
            throw NameLimits.Refusal(model, refused, _limit);
        }
    }
}

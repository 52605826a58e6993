using Microsoft.Extensions.Logging;
using Stickle.Hosting;
using Stickle.Time;

namespace Stickle.Attributes;

/// <summary>
/// Refreshes the attributes that are new or whose interval has passed. The time of each last refresh is in the database,
/// so a restart does not reset the clock, and a lease leaves the work to one instance.
/// </summary>
internal sealed partial class DueRefreshes(StickleRuntime runtime, AttributeRefresher refresher, ILogger<DueRefreshes> logger)
    : IRecurringJob
{
    private static readonly TimeSpan Poll = TimeSpan.FromSeconds(5);

    private readonly Dictionary<DeclaredAttribute, (int Count, Instant RetryAt)> _failures = [];

    // Those whose definition the database has had from this process. If it then has another, a second version of the app
    // is running, and the two must not take turns without a pause.
    private readonly HashSet<DeclaredAttribute> _adopted = [];

    public string Name => "refresh-attributes";

    public TimeSpan Interval => Every < Poll ? Every : Poll;

    private TimeSpan Every => runtime.Options.Attributes.RefreshInterval;

    public async Task RunAsync(CancellationToken cancellationToken)
    {
        // Asked before the lease too, so that an idle instance writes nothing.
        if (refresher.Attributes is [_, ..] && await DueAsync(cancellationToken) is [_, ..])
        {
            await new Lease(runtime, Name).HoldAsync(RefreshAsync, cancellationToken);
        }
    }

    private async Task RefreshAsync(CancellationToken cancellationToken)
    {
        var due = await DueAsync(cancellationToken);
        var failures = await refresher.RefreshAsync(due, runtime.Clock, cancellationToken);
        foreach (var attribute in due.Except(failures.Select(failure => failure.Attribute)))
        {
            _failures.Remove(attribute);
            _adopted.Add(attribute);
        }

        foreach (var (attribute, error) in failures)
        {
            var count = _failures.GetValueOrDefault(attribute).Count;
            var pause = TimeSpan.FromSeconds(Math.Min(Every.TotalSeconds, Poll.TotalSeconds * Math.Pow(2, count)));
            _failures[attribute] = (count + 1, runtime.Now + pause);
            LogFailed(error, attribute.Name, attribute.Model.Name);
        }
    }

    private async Task<List<DeclaredAttribute>> DueAsync(CancellationToken cancellationToken)
    {
        var (records, now) = (await RefreshRecord.ReadAsync(runtime, cancellationToken), runtime.Now);
        return refresher.Attributes.FindAll(attribute =>
            IsDue(attribute, records.GetValueOrDefault(RefreshRecord.IdOf(attribute)), now)
            && !(_failures.TryGetValue(attribute, out var failure) && now < failure.RetryAt));
    }

    // A refresh dated far ahead came from a clock that was wrong, and must not hold up the real ones.
    private bool IsDue(DeclaredAttribute attribute, RefreshRecord? last, Instant now)
    {
        if (last?.Definition == RefreshRecord.DefinitionOf(attribute))
        {
            _adopted.Add(attribute);
        }

        return last is null || !_adopted.Contains(attribute) || now >= last.At + Every || now < last.At - Every;
    }

    [LoggerMessage(LogLevel.Error, "The attribute {Attribute} of {Model} could not be refreshed, and will be tried again.")]
    private partial void LogFailed(Exception error, string attribute, string model);
}

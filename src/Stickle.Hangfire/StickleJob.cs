using Hangfire;
using Stickle.Hosting;
using Stickle.Operations;

namespace Stickle.HangfireJobs;

/// <summary>What Hangfire calls. It stores the names of this class and its method, so they must not change.</summary>
internal sealed class StickleJob(IEnumerable<IRecurringJob> jobs, Journal journal)
{
    // The next run is the retry. A name that this build lacks belongs to another version of the app.
    [JobDisplayName("Stickle: {0}")]
    [AutomaticRetry(Attempts = 0)]
    public Task RunAsync(string name, CancellationToken cancellationToken) =>
        jobs.FirstOrDefault(
            job => job.Name == name) is { } known ? journal.RunAsync(known, cancellationToken) : Task.CompletedTask;
}

using Hangfire;
using Hangfire.Common;
using Microsoft.Extensions.DependencyInjection;
using Stickle.Hosting;

namespace Stickle.HangfireJobs;

/// <summary>Tells Hangfire of every job once the host has started, and asks for a first run.</summary>
internal sealed class RecurringJobs(StickleRuntime runtime, IEnumerable<IRecurringJob> jobs, string queue) : LifecycleService
{
    public override Task StartedAsync(CancellationToken cancellationToken)
    {
        var manager = runtime.Services.GetService<IRecurringJobManager>() ?? throw new InvalidOperationException(
            "UseHangfire needs Hangfire's services. Call AddHangfire, and AddHangfireServer in the processes that do the work.");
        foreach (var job in jobs)
        {
            var (id, name) = ($"stickle:{job.Name}", job.Name);
            var call = Job.FromExpression<StickleJob>(stickle => stickle.RunAsync(name, CancellationToken.None));

            // The newer way to name a queue, on the job, is one that not every storage supports.
#pragma warning disable CS0618
            manager.AddOrUpdate(id, call, CronOf(job.Interval), new RecurringJobOptions { QueueName = queue });
#pragma warning restore CS0618
            manager.Trigger(id);
        }

        return Task.CompletedTask;
    }

    // Hangfire stores every run, so once a minute is the most. Rounding down is harmless: a job knows what is due.
    private static string CronOf(TimeSpan interval) => interval.TotalMinutes switch
    {
        < 2 => "* * * * *",
        < 60 and var minutes => FormattableString.Invariant($"*/{(int)minutes} * * * *"),
        < 120 => "0 * * * *",
        _ => FormattableString.Invariant($"0 */{Math.Min(23, (int)interval.TotalHours)} * * *"),
    };
}

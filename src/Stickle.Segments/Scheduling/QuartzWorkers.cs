using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Quartz;
using Stickle.Hosting;
using Stickle.Operations;

namespace Stickle.Segments.Scheduling;

/// <summary>
/// Runs Stickle's jobs on a Quartz scheduler with a container of its own, so that the app's own Quartz set-up neither
/// sees nor changes it.
/// </summary>
internal sealed partial class QuartzWorkers(
    StickleRuntime runtime,
    IEnumerable<IRecurringJob> jobs,
    Journal journal,
    ILogger<QuartzWorkers> logger) : LifecycleService, IAsyncDisposable, IDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private StandaloneSchedulerFactory? _factory;
    private IScheduler? _scheduler;

    // After every hosted service has started, one of which may be what creates the app's tables.
    public override async Task StartedAsync(CancellationToken cancellationToken)
    {
        if (!runtime.Options.RunWorkers)
        {
            return;
        }

        var byName = jobs.ToDictionary(job => job.Name);
        _factory = QuartzSchedulerBuilder.Create(quartz =>
        {
            quartz.ConfigureScheduler(options => options.InstanceName = "Stickle");
            quartz.UseInMemoryStore();
            quartz.Services.AddSingleton<Func<string, Task>>(name => RunAsync(byName[name]));
        }).Build();
        _scheduler = await _factory.GetScheduler(cancellationToken);
        foreach (var job in byName.Values)
        {
            await _scheduler.ScheduleJob(
                JobBuilder.Create<Job>().WithIdentity(job.Name).Build(),
                TriggerBuilder
                    .Create()
                    .WithIdentity(job.Name)
                    .StartNow()
                    .WithSimpleSchedule(every => every.WithInterval(job.Interval).RepeatForever())
                    .Build(),
                cancellationToken: cancellationToken);
        }

        await _scheduler.Start(cancellationToken);
    }

    public override async Task StoppingAsync(CancellationToken cancellationToken)
    {
        if (Interlocked.Exchange(ref _scheduler, null) is { } scheduler)
        {
            await _stop.CancelAsync();
            await scheduler.Shutdown(waitForJobsToComplete: true, cancellationToken);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await StoppingAsync(CancellationToken.None);
        await (Interlocked.Exchange(ref _factory, null)?.DisposeAsync() ?? default);
        _stop.Dispose();
    }

    public void Dispose() => Blocking.Wait(async () =>
    {
        await DisposeAsync();
        return true;
    });

    private async Task RunAsync(IRecurringJob job)
    {
        try
        {
            await journal.RunAsync(job, _stop.Token);
        }
        catch (Exception error)
        {
            if (!_stop.IsCancellationRequested)
            {
                LogFailed(error, job.Name);
            }
        }
    }

    [LoggerMessage(LogLevel.Error, "Stickle's job {Job} failed, and will run again.")]
    private partial void LogFailed(Exception error, string job);

    [DisallowConcurrentExecution]
    private sealed class Job(Func<string, Task> run) : IJob
    {
        public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken = default) =>
            await run(context.JobDetail.Key.Name);
    }
}

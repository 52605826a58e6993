using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.Metrics;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using static Stickle.Tests.TestApp;

namespace Stickle.Tests.Lifecycle;

public class OperationsTests
{
    private static readonly TestSetup Setup = new()
    {
        Options = options => (options.Queue.Capacity, options.Limits.EventNames) = (2, 1),
        Services = services =>
        {
            services.AddHealthChecks().AddStickle();
        },
    };

    [Theory, OnBoth]
    public async Task The_meter_and_the_health_check_follow_what_becomes_of_each_fact(Db db)
    {
        await using var app = await StartAsync(db, users: 1, Setup);
        var (tracker, sums) = (app.Host.Services.GetRequiredService<IStickleTracker>(), new ConcurrentDictionary<string, long>());
        using var listener = Listen(app.Get<IMeterFactory>(), sums);
        await tracker.TrackAsync(U(1), "a", id: "once");
        await tracker.TrackAsync(U(1), "a", id: "once");
        await app.Get<ISubjectData>().EraseAsync(U(2));
        await tracker.TrackAsync(U(2), "a");
        await Assert.ThrowsAsync<StickleInputException>(() => tracker.TrackAsync(U(1), "b"));
        Assert.Throws<StickleInputException>(() => tracker.Track(U(1), ""));
        Assert.Throws<StickleInputException>(() => tracker.Track(U(1), "a", at: "2199-01-01"));
        Assert.Throws<StickleInputException>(() => tracker.Track(U(1), "a", properties: new { Text = new string('x', 40_000) }));
        Assert.Equal((HealthStatus.Healthy, null), await HealthAsync(app));

        await using (var transaction = await app.Db.Database.BeginTransactionAsync())
        {
            await app.Tracker.SetAttributeAsync(U(1), "holding", true);
            Assert.Equal([true, true, false], Enumerable.Range(0, 3).Select(_ => tracker.Track(U(1), "a")).ToList());
            listener.RecordObservableInstruments();
            Assert.Equal((HealthStatus.Degraded, "Stickle's queue is nearly full."), await HealthAsync(app));
            await transaction.CommitAsync();
        }

        await tracker.FlushAsync();

        Assert.Equal((HealthStatus.Degraded, "Stickle has lost facts in the last five minutes."), await HealthAsync(app));
        app.Clock.Advance(TimeSpan.FromMinutes(5));
        Assert.Equal((HealthStatus.Healthy, null), await HealthAsync(app));
        Assert.InRange(sums["stickle.flush.duration"], 4, 5);
        Assert.Equal(
            [
                "stickle.facts.dropped queue_full: 1",
                "stickle.facts.rejected erased: 1",
                "stickle.facts.rejected future_time: 1",
                "stickle.facts.rejected invalid: 1",
                "stickle.facts.rejected too_large: 1",
                "stickle.facts.rejected too_many_names: 1",
                "stickle.facts.stored user attribute: 1",
                "stickle.facts.stored user event: 3",
                "stickle.queue.capacity: 2",
                "stickle.queue.size: 2",
            ],
            sums.Where(sum => !sum.Key.Contains("flush"))
                .Select(sum => $"{sum.Key}: {sum.Value}")
                .Order(StringComparer.Ordinal));
    }

    [Theory, OnBoth]
    public async Task The_health_check_fails_when_the_tables_cannot_be_read(Db db)
    {
        await using var app = await StartAsync(db, setup: Setup);

        await app.SqlAsync(t => $"DROP TABLE {t.Settings}");

        Assert.Equal((HealthStatus.Unhealthy, "Stickle cannot read its tables."), await HealthAsync(app));
    }

    [Fact]
    public async Task A_flush_a_merge_an_erasure_and_a_sweep_are_spans_of_the_callers_trace()
    {
        await using var app = await StartAsync(Db.Sqlite);
        using var caller = new Activity("test").Start();
        var spans = new ConcurrentQueue<Activity>();
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "Stickle",
            Sample = (ref _) => ActivitySamplingResult.AllData,
            ActivityStopped = spans.Enqueue,
        };
        ActivitySource.AddActivityListener(listener);

        await app.Get<Writing.FactWriter>().WriteAsync([app.Did("v", "a", Noon)], default);
        await app.MergeAsync("v", 1);
        await app.Get<ISubjectData>().EraseAsync(U(1));
        await RetentionTests.PruneAsync(app);

        Assert.Equal(
            ["stickle.flush 1", "stickle.merge ", "stickle.erase ", "stickle.prune "],
            spans
                .Where(span => span.Parent == caller)
                .Select(span => $"{span.OperationName} {span.GetTagItem("stickle.batch.size")}"));
    }

    private static async Task<(HealthStatus, string?)> HealthAsync(TestApp<AppDb> app)
    {
        var entry = (await app.Get<HealthCheckService>().CheckHealthAsync()).Entries["stickle"];
        return (entry.Status, entry.Description);
    }

    internal static MeterListener Listen(IMeterFactory meters, ConcurrentDictionary<string, long> sums)
    {
        var listener = new MeterListener
        {
            InstrumentPublished = (instrument, self) =>
            {
                if (instrument.Meter.Scope == meters && instrument.Meter.Name == "Stickle")
                {
                    self.EnableMeasurementEvents(instrument);
                }
            },
        };
        listener.SetMeasurementEventCallback<long>((instrument, value, tags, _) => Add(instrument, value, tags));
        listener.SetMeasurementEventCallback<int>((instrument, value, tags, _) => Add(instrument, value, tags));
        listener.SetMeasurementEventCallback<double>((instrument, _, tags, _) => Add(instrument, 1, tags));
        listener.Start();
        return listener;

        void Add(Instrument instrument, long value, ReadOnlySpan<KeyValuePair<string, object?>> tags) => sums.AddOrUpdate(
            string.Join(' ', tags.ToArray().Select(tag => tag.Value).Prepend(instrument.Name)), value, (_, sum) => sum + value);
    }
}

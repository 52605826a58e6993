using Stickle.Hosting;
using Stickle.Models;
using static Stickle.Tests.Segments.SegmentSteps;
using static Stickle.Tests.TestApp;

namespace Stickle.Tests.Segments;

/// <summary>No buyer ever belongs in <see cref="Prospects"/>, but one would if it saw the purchase before Buyers did.</summary>
public class OverlapTests
{
    [Theory, InlineData(true), InlineData(false)]
    public async Task A_fact_that_arrives_between_a_segment_and_its_reader_causes_no_false_transition_on_PostgreSQL(bool inPass)
    {
        var gate = new Gate();
        await using var app = await StartWithAsync(Db.Postgres, gate);
        await app.Tracker.TrackAsync(U(1), "visit");
        (inPass ? gate.CloseOnNextPass : (Action)gate.CloseOnNextExport)();
        var work = inPass ? app.PassAsync() : app.Exporter.ExportAsync<Prospects>();
        await gate.Reached;

        app.Clock.Advance(TimeSpan.FromSeconds(1));
        await app.Tracker.TrackAsync(U(1), "purchase");
        await app.Tracker.SetAttributeAsync(U(2), "score", 6);
        gate.Open();
        await work;
        await app.PassAsync();

        Assert.Equal(["Buyers +1", "Prospects +2"], await app.HistoryAsync());
        Assert.Empty(await app.SqlAsync(t => $"SELECT subject FROM {t.For(KeyType.Integer).Touches}"));
    }

    [Theory, OnBoth]
    public async Task A_scheduled_export_of_a_reader_leaves_touched_subjects_to_the_pass(Db db)
    {
        await using var app = await StartWithAsync(db, new());
        app.Clock.Advance(TimeSpan.FromMinutes(1));
        await app.Exporter.ExportByNameAsync<User>("Buyers");
        await app.Tracker.TrackAsync(U(1), "purchase");
        await app.Tracker.SetAttributeAsync(U(2), "score", 6);

        // Set after the start, so that the test takes the worker's steps itself.
        app.Get<StickleRuntime>().Options.RunWorkers = true;
        await app.ExportDueAsync();
        Assert.Equal(["2"], await app.SqlAsync(t => $"SELECT version FROM {t.Segments} WHERE name = 'Prospects'"));
        await app.PassAsync();

        Assert.Equal(["Buyers +1", "Prospects +2"], await app.HistoryAsync());
    }

    [Theory, OnBoth]
    public async Task An_export_that_is_asked_for_covers_every_earlier_fact_with_no_pass(Db db)
    {
        await using var app = await StartWithAsync(db, new());
        await app.Tracker.TrackAsync(U(1), "purchase");
        await app.Tracker.SetAttributeAsync(U(2), "score", 6);

        await app.Exporter.ExportAsync<Prospects>();

        Assert.Equal(["Buyers +1", "Prospects +2"], await app.HistoryAsync());
    }

    private static async Task<TestApp<AppDb>> StartWithAsync(Db db, Gate gate)
    {
        var app = await StartAsync(db, users: 2, new() { Classes = [typeof(Prospects)], Services = s => s.AddSingleton(gate) });
        await app.SaveAsync("Buyers", Bought);
        await app.Exporter.ExportAllAsync();
        return app;
    }

    [StickleSegmentMetadata(ExportInterval = 1)]
    private sealed class Prospects(Gate gate) : Segment<User>
    {
        public override IQueryable<User> Build(IQueryable<User> users)
        {
            gate.Pass();
            return users
                .StickleWhere(Bought | Filter.Number("score").GreaterThan(5))
                .StickleWhere(Filter.Segment("Buyers").IsNotInSegment());
        }
    }
}

using System.Text.Json.Nodes;
using static Stickle.Tests.TestApp;

namespace Stickle.Tests.Lifecycle;

public class SubjectExportTests
{
    [Theory, OnBoth]
    public async Task An_export_holds_everything_about_the_subject_and_nothing_about_another(Db db)
    {
        await using var app = await StartAsync(db, users: 2, new() { Classes = [typeof(ErasureTests.Everyone)] });
        var (data, user) = (app.Get<ISubjectData>(), new User { Id = 1 });
        await app.StoreAsync(app.Saw("v1", "/orders/7", "/orders/{id}", Noon.AddMinutes(-5)));
        await app.MergeAsync("v1", 1);
        await app.Tracker.TrackAsync(user, "purchase", 49.90m, new { Note = "<é>" }, id: "order-17");
        await app.Tracker.SetAttributeAsync(user, "plan", "pro", at: Noon.AddDays(-1));
        await app.Tracker.SetAttributeAsync(user, "plan", null);
        await app.Tracker.TrackAsync(U(2), "purchase");
        await app.Tracker.TrackAsync(StickleSubject.Of<Company>(1), "purchase");
        await app.Exporter.ExportAllAsync();
        using var stream = new MemoryStream();

        await data.ExportAsync(user, stream);
        await data.EraseAsync(user);
        await data.LiftErasureAsync(user);

        var expected = JsonNode.Parse("""
            {
              "model": "user", "key": "1", "erased": false, "anonymousIds": [{"id": "v1"}],
              "events": [{"name": "purchase", "at": "2026-06-15T12:00:00Z", "value": 49.9, "id": "order-17", "offline": false,
                          "properties": {"note": "<é>"}}],
              "requests": [{"path": "/orders/7", "route": "/orders/{id}", "at": "2026-06-15T11:55:00Z"}],
              "attributes": [{"name": "plan", "at": "2026-06-15T12:00:00Z"}],
              "attributeHistory": [{"name": "plan", "value": "pro", "at": "2026-06-14T12:00:00Z"},
                                   {"name": "plan", "at": "2026-06-15T12:00:00Z"}],
              "sessions": [{"startedAt": "2026-06-15T11:55:00Z", "endedAt": "2026-06-15T12:00:00Z"}],
              "days": [{"date": "2026-06-15", "kind": "event", "name": "purchase", "count": 1,
                        "values": 1, "sum": 49.9, "min": 49.9, "max": 49.9},
                       {"date": "2026-06-15", "kind": "request", "name": "/orders/7", "count": 1},
                       {"date": "2026-06-15", "kind": "request", "name": "/orders/{id}", "count": 1},
                       {"date": "2026-06-15", "kind": "session", "count": 1}],
              "segments": [{"name": "Everyone", "enteredAt": "2026-06-15T12:00:00Z"}],
              "segmentHistory": [{"name": "Everyone", "entered": true, "at": "2026-06-15T12:00:00Z"}]
            }
            """);
        Assert.Equal(expected!.ToJsonString(), JsonNode.Parse(stream.ToArray())!.ToJsonString());
    }
}

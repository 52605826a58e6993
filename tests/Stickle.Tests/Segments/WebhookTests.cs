using System.Collections.Concurrent;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using StandardWebhooks;
using static Stickle.Tests.Segments.SegmentSteps;
using static Stickle.Tests.TestApp;

namespace Stickle.Tests.Segments;

public class WebhookTests
{
    private static readonly string Secret = "whsec_" + Convert.ToBase64String(new byte[32]);

    [Theory, OnBoth]
    public async Task A_webhook_gets_its_segments_transitions_signed_and_again_after_a_refusal_or_a_redirect(Db db)
    {
        var (received, answers) = (new ConcurrentQueue<(string? Id, string Body)>(), new ConcurrentQueue<int>([500, 307]));
        var builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        builder.WebHost.UseUrls("http://127.0.0.1:0");
        await using var receiver = builder.Build();
        receiver.MapPost("/hook", async (HttpContext context) =>
        {
            var body = await new StreamReader(context.Request.Body).ReadToEndAsync();
            new StandardWebhook(Secret).Verify(body, context.Request.Headers);
            received.Enqueue((context.Request.Headers["webhook-id"], body));
            context.Response.Headers.Location = "/hook";
            context.Response.StatusCode = answers.TryDequeue(out var status) ? status : 204;
        });
        await receiver.StartAsync();
        await using var app = await StartAsync(db, users: 1, With(receiver.Urls.Single() + "/hook", Secret));
        await app.SaveAsync("Buyers", Bought);
        await app.SaveAsync("Other", Bought);
        await app.Exporter.ExportAllAsync();

        await app.Tracker.TrackAsync(U(1), "purchase");
        await app.PassAsync();
        for (var attempt = 1; attempt <= 3; attempt++)
        {
            await app.DeliverAsync();
            Assert.Equal(attempt, received.Count);
            app.Clock.Advance(TimeSpan.FromMinutes(1));
        }

        await app.DeliverAsync();
        Assert.Equal(3, received.Count);
        Assert.Equal(
            """{"type":"segment.entered","timestamp":"2026-06-15T12:00:00Z","""
                + """
                "data":{"model":"user","segment":"Buyers","key":"1"}}
                """,
            Assert.Single(received.Distinct()).Body);
    }

    [Theory]
    [InlineData("file:///hook", true, "Webhooks:Crm:Url must be an https or http URL")]
    [InlineData("http://127.0.0.1/hook", false, "Webhooks:Crm:Secret must be whsec_")]
    public async Task A_webhook_that_cannot_work_stops_start_up(string url, bool hasSecret, string message)
    {
        await using var database = TestDatabase.Absent(Db.Sqlite);
        var setup = With(url, hasSecret ? Secret : "short") with { Database = database };

        Assert.Contains(
            message, (await Assert.ThrowsAsync<OptionsValidationException>(() => StartAsync(Db.Sqlite, 0, setup))).Message);
    }

    private static TestSetup With(string url, string secret) => new()
    {
        Configuration =
        {
            ["Stickle:Segments:Webhooks:Crm:Segment"] = "Buyers",
            ["Stickle:Segments:Webhooks:Crm:Url"] = url,
            ["Stickle:Segments:Webhooks:Crm:Secret"] = secret,
        },
    };
}

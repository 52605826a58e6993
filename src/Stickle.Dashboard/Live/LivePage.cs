using System.Diagnostics;
using System.Text.Json;
using Microsoft.Extensions.Hosting;
using Stickle.Dashboard.Api;
using Stickle.Dashboard.Pages;
using Stickle.Hosting;
using Stickle.Hybridly;

namespace Stickle.Dashboard.Live;

internal static class LivePage
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(15);

    // The browser connects again by itself, and so meets the app's policy again.
    private static readonly TimeSpan StreamLifetime = TimeSpan.FromMinutes(5);

    public static void MapTo(RouteGroupBuilder pages)
    {
        pages.MapGet("/live", () => Hybrid.View("live.index"));
        pages.MapGet("/live/stream", StreamAsync);
    }

    /// <summary>Server-sent events, each an array of items. The first has the last few minutes.</summary>
    private static async Task StreamAsync(HttpContext http)
    {
        using var end = CancellationTokenSource.CreateLinkedTokenSource(
            http.RequestAborted, http.Get<IHostApplicationLifetime>().ApplicationStopping);
        end.CancelAfter(StreamLifetime);
        http.StartStream("text/event-stream");

        var (feed, sent) = (new LiveFeed(http.Get<StickleRuntime>()), (long?)null);
        try
        {
            while (true)
            {
                var began = Stopwatch.GetTimestamp();
                var items = await feed.NextAsync(end.Token);
                var took = Stopwatch.GetElapsedTime(began);
                if (items.Count > 0 || sent is null || Stopwatch.GetElapsedTime(sent.Value) > Heartbeat)
                {
                    await http.Response.WriteAsync(
                        $"retry: 1000\ndata: {JsonSerializer.Serialize(items, ApiRequest.Json)}\n\n", end.Token);
                    await http.Response.Body.FlushAsync(end.Token);
                    sent = Stopwatch.GetTimestamp();
                }

                // A busy database gets longer rests.
                await Task.Delay(TimeSpan.FromTicks(Math.Clamp(took.Ticks * 4, Pause.Ticks, Pause.Ticks * 6)), end.Token);
            }
        }
        catch (OperationCanceledException) when (end.IsCancellationRequested)
        {
            // The watcher has gone, or will come back.
        }
    }
}

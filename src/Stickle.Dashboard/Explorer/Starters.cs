using Stickle.Dashboard.Api;
using Stickle.Dashboard.Pages;
using Stickle.Facts;
using Stickle.Models;
using Stickle.Refine;
using Stickle.Refine.Behaviour;
using Stickle.Refine.Filters;
using Stickle.Refine.Stabilizing;

namespace Stickle.Dashboard.Explorer;

/// <summary>A filter to begin with, as the builder's stable id.</summary>
internal sealed record Starter(string Title, string Hint, string Filter);

/// <summary>Filters that the dashboard composes, and that the viewer can then change in the builder.</summary>
internal static class Starters
{
    private const string Sessions = "stickle:sessions";

    /// <param name="http">A request for a model's page.</param>
    /// <param name="dataEnd">Where the data ended long ago, their windows end there.</param>
    public static List<Starter> For(HttpContext http, DateOnly? dataEnd)
    {
        var model = http.Model();
        if (http.Get<Refiner>().Create(model.Name, withSources: true) is not { } filter || !ModelFilters.IsReadyMade(filter))
        {
            return [];
        }

        return
        [
            Of("Slipping away", "Sessions are down by half or more on the 30 days before", Trend("decreased")),
            Of("Gone quiet", "Had a session in the 60 days before, but none in the last 30", new BlueprintBuilder()
                .Criterion(Sessions, "exst", Window(90, 30))
                .Criterion(Sessions, "dexst", Window(30))),
            Of("Picking up", "Sessions are up by half or more on the 30 days before", Trend("increased")),
            Of("Regulars", "Active on at least 4 of the last 30 days", new BlueprintBuilder().Criterion(
                Sessions, "gte", new Dictionary<string, object>(Window(30)) { ["value1"] = 4, ["aggregate"] = "active_days" })),
        ];

        Starter Of(string title, string hint, BlueprintBuilder blueprint) => new(title, hint, IdOf(model, blueprint));

        Dictionary<string, object> Window(int length, int until = 0) => dataEnd is { } end
            ? new() { ["window"] = "between", ["date1"] = end.AddDays(1 - length), ["date2"] = end.AddDays(-until) }
            : until > 0
                ? new() { ["window"] = "ago", ["length"] = length, ["until"] = until }
                : new() { ["window"] = "last", ["length"] = length };

        BlueprintBuilder Trend(string clause)
        {
            var inputs = Window(30);
            (inputs["events"], inputs["by"], inputs["value1"]) = (new[] { Sessions }, "gte", 50);
            if (dataEnd is { } end)
            {
                (inputs["earlier1"], inputs["earlier2"]) = (end.AddDays(-59), end.AddDays(-30));
            }

            return new BlueprintBuilder().Criterion("stickle:activity_trend", clause, inputs);
        }
    }

    /// <summary>Who had the address's <c>event</c>, or visited its <c>path</c>, in its days. Null if it has neither.</summary>
    public static string? WhoDid(HttpContext http)
    {
        var (name, path) = (http.Parameter("event"), http.Parameter("path"));
        if (name is null && path is null)
        {
            return null;
        }

        Dictionary<string, object> inputs = (http.Day("from"), http.Day("to")) is ({ } from, { } to)
            ? new() { ["window"] = "between", ["date1"] = from, ["date2"] = to }
            : new() { ["window"] = "ever" };
        inputs[name is null ? "path" : "events"] = name is null ? StoredText.Clean(path!) : new[] { StoredText.Clean(name) };
        var condition = name is null ? "stickle:page_views" : "stickle:event_count";
        return IdOf(http.Model(), new BlueprintBuilder().Criterion(condition, "exst", inputs));
    }

    private static string IdOf(StickleModel model, BlueprintBuilder blueprint) =>
        UrlEncodedStabilizer.Encode(StableIds.StateOf(model.Name, blueprint.Build()));
}

using System.Buffers;
using Microsoft.AspNetCore.Http.Features;
using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Hybridly;
using Stickle.Models;
using Stickle.Time;

namespace Stickle.Dashboard.Pages;

/// <summary>What a page reads from its address.</summary>
internal static class PageRequest
{
    // A name that would not survive in a path is given as ?segment=NAME, with this in its place.
    private const string NamedInQuery = "-";

    private static readonly SearchValues<char> UnsafeInPath = SearchValues.Create(@"/\%?#+");

    public static T Get<T>(this HttpContext http)
        where T : notnull => http.RequestServices.GetRequiredService<T>();

    public static string? Parameter(this HttpContext http, string name) =>
        http.Request.Query[name] is [{ Length: > 0 } value, ..] ? value : null;

    public static BadHttpRequestException NotFound(string message) => new(message, StatusCodes.Status404NotFound);

    public static StickleModel Model(this HttpContext http)
    {
        try
        {
            return http.Get<StickleRuntime>().Models.Named((string)http.Request.RouteValues["model"]!);
        }
        catch (StickleInputException unknown)
        {
            throw NotFound(unknown.Message);
        }
    }

    public static async Task<SegmentSummary> SegmentAsync(this HttpContext http)
    {
        var (model, id) = (http.Model(), (string)http.Request.RouteValues["id"]!);
        var name = id == NamedInQuery ? http.Parameter("segment") ?? id : id;
        return await http.Get<ISegmentReader>().FindAsync(model.Name, name, http.RequestAborted)
            ?? throw NotFound($"The model {model.Name} has no segment {StoredText.Quote(name)}.");
    }

    public static string SegmentsUrl(this HttpContext http) =>
        $"{http.HybridRoot()}/{Uri.EscapeDataString(http.Model().Name)}/segments";

    public static string SegmentUrl(this HttpContext http, string name) =>
        name != NamedInQuery && name.Trim(' ', '.') == name && !name.AsSpan().ContainsAny(UnsafeInPath)
            ? $"{http.SegmentsUrl()}/{Uri.EscapeDataString(name)}"
            : $"{http.SegmentsUrl()}/{NamedInQuery}?segment={Uri.EscapeDataString(name)}";

    public static async Task<DayCalendar> CalendarAsync(this HttpContext http) =>
        (await http.Get<StickleRuntime>().Schema.ReadyAsync(caller: null, http.RequestAborted)).Calendar;

    /// <summary>Asks the app's middleware and any proxy to pass each part of the answer on at once.</summary>
    public static void StartStream(this HttpContext http, string contentType)
    {
        http.Response.ContentType = contentType;
        http.Response.Headers.ContentEncoding = "identity";
        http.Response.Headers["X-Accel-Buffering"] = "no";
        http.Features.Get<IHttpResponseBodyFeature>()?.DisableBuffering();
    }

    /// <summary>A download that is written as it is read.</summary>
    public static IResult Csv(string name, Func<Stream, Task> write) => Results.Stream(
        write, "text/csv; charset=utf-8", $"{string.Concat(name.Select(c => char.IsLetterOrDigit(c) ? c : '-'))}.csv");
}

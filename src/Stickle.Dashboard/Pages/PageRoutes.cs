using Stickle.Dashboard.Explorer;
using Stickle.Dashboard.Live;
using Stickle.Dashboard.Overview;
using Stickle.Dashboard.Profile;
using Stickle.Dashboard.Segments;
using Stickle.Dashboard.Status;
using Stickle.Hybridly;

namespace Stickle.Dashboard.Pages;

internal static class PageRoutes
{
    /// <summary>Maps the client and its pages, and returns their group.</summary>
    public static RouteGroupBuilder MapTo(RouteGroupBuilder guarded)
    {
        var pages = guarded.MapHybridly("", options =>
        {
            options.UseEmbeddedAssets(typeof(PageRoutes).Assembly, "client/");
            options.EnableTableActions = false;
            options.RootView = page => new(Html(page));
            options.Share(http => new { Shell = Hybrid.Lazy(() => Shell.OfAsync(http)) });
        });
        pages.ExcludeFromDescription().AddEndpointFilter(ShowRefusalsAsync);

        pages.MapGet("/", OverviewPage.ShowAsync);
        ExplorerPage.MapTo(pages);
        SegmentPages.MapTo(pages);
        SegmentChanges.MapTo(pages);
        ListChanges.MapTo(pages);
        ProfilePage.MapTo(pages);
        LivePage.MapTo(pages);
        StatusPage.MapTo(pages);
        return pages;
    }

    private static string Html(RootDocument page) => $"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta name="color-scheme" content="light dark">
        <meta name="robots" content="noindex">
        <title>Stickle</title>
        {page.Head}
        </head>
        <body>{page.Body}<noscript>Stickle's dashboard needs JavaScript.</noscript></body>
        </html>
        """;

    // A form gets the reason beside its fields, and an address gets a page that gives it.
    private static async ValueTask<object?> ShowRefusalsAsync(EndpointFilterInvocationContext call, EndpointFilterDelegate next)
    {
        try
        {
            return await next(call);
        }
        catch (Exception error) when (error is StickleInputException or BadHttpRequestException
            && !call.HttpContext.Response.HasStarted)
        {
            var status = (error as BadHttpRequestException)?.StatusCode ?? StatusCodes.Status400BadRequest;
            var title = status == StatusCodes.Status404NotFound ? "Not found" : "This cannot be shown";
            return HttpMethods.IsGet(call.HttpContext.Request.Method)
                ? Hybrid.View("problem", new { Title = title, Detail = error.Message }).WithStatus(status)
                : Hybrid.Invalid("form", error.Message);
        }
    }
}

using Microsoft.AspNetCore.Http;
using Stickle.Facts;
using Stickle.Refine.Inputs;

namespace Stickle.Refine.Endpoints;

internal static class FilterEndpoints
{
    private const int MostFound = 100;

    public static async Task<IResult> ConfigurationAsync(RefineRequest request)
    {
        var (name, filter) = request.RouteFilter();
        var definition = await request.Refiner.DefineAsync(name, filter, request.Aborted);
        return RefineRequest.Json(await definition.ToJsonAsync(request.Aborted));
    }

    public static async Task<IResult> OptionsAsync(RefineRequest request)
    {
        var (name, filter) = request.RouteFilter();
        var definition = await request.Refiner.DefineAsync(name, filter, request.Aborted);
        var (id, search) = (request.Query["condition"].ToString(), StoredText.Clean(request.Query["search"].ToString()));
        List<string> find = [.. request.Query["find"].OfType<string>().Select(StoredText.Clean).Distinct()];
        if (definition.Find(id) is not OptionCondition condition)
        {
            throw new RefineException(
                "condition", $"No condition {StoredText.Quote(id)} has options.", StatusCodes.Status404NotFound);
        }

        if (search.Length > InputChecks.MaxTextLength || find.Count > InputChecks.MaxSelected)
        {
            throw new RefineException(
                find is [] ? "search" : "find",
                $"A search may have {InputChecks.MaxTextLength} characters, or {InputChecks.MaxSelected} ids to find.");
        }

        var options = find is []
            ? (await condition.SearchAsync(search, request.Aborted)).Take(MostFound)
            : await condition.FindAsync(find, request.Aborted);
        return RefineRequest.Json(new { Options = condition.ToJson(options) });
    }
}

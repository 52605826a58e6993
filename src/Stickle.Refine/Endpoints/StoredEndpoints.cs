using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Stickle.Refine.Blueprints;

namespace Stickle.Refine.Endpoints;

internal static class StoredEndpoints
{
    public static async Task<IResult> ListAsync(RefineRequest request) => RefineRequest.Json(new
    {
        StoredFilters = await request.Get<IStoredFilters>().ListAsync(request.RouteFilter().Name, request.Aborted),
    });

    public static async Task<IResult> FindAsync(RefineRequest request) => RefineRequest.Json(
        await request.Get<IStoredFilters>().FindAsync(request.RouteFilter().Name, request.Route("id"), request.Aborted)
        ?? throw Missing(request));

    public static async Task<IResult> SaveAsync(RefineRequest request)
    {
        var (filter, body) = (request.RouteFilter().Name, await request.BodyAsync());
        return RefineRequest.Json(await request.Get<IStoredFilters>().SaveAsync(
            await request.ApplyAsync(body, filter),
            body.Member("name").AsText() ?? "",
            body.Member("replace").ValueKind == JsonValueKind.True,
            request.Aborted));
    }

    public static async Task<IResult> DeleteAsync(RefineRequest request) =>
        await request.Get<IStoredFilters>().DeleteAsync(request.RouteFilter().Name, request.Route("id"), request.Aborted)
            ? Results.NoContent()
            : throw Missing(request);

    private static RefineException Missing(RefineRequest request) =>
        new("id", request.Context.Localize("There is no such stored filter."), StatusCodes.Status404NotFound);
}

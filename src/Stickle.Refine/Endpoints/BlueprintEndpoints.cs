using Microsoft.AspNetCore.Http;
using Stickle.Refine.Behaviour;

namespace Stickle.Refine.Endpoints;

internal static class BlueprintEndpoints
{
    public static async Task<IResult> StabilizeAsync(RefineRequest request)
    {
        var refined = await request.ApplyAsync(await request.BodyAsync());
        var stabilizer = refined.Valid.Filter!.Stabilization() is (var own, true) ? own : Stabilizers.UrlEncoded;
        return RefineRequest.Json(new
        {
            StableId = await refined.ToStableIdAsync(stabilizer, request.Aborted),
            refined.Text,
            refined.DependsOnViewer,
        });
    }

    public static async Task<IResult> CountAsync(RefineRequest request)
    {
        var refined = await request.ApplyAsync(await request.BodyAsync());
        if (refined.Valid is { Filter: { } filter } valid && ModelFilters.IsReadyMade(filter))
        {
            // Only the dashboard's viewers get here, and the dashboard lists the rows that segments see.
            string[] ignored = [.. request.Context.Runtime.Options.Segments.IgnoredQueryFilters];
            refined = (valid with { Query = filter.Narrow(valid.Match!, ignored) }).ToResult();
        }

        return RefineRequest.Json(new { Count = await refined.CountAsync(request.Aborted) });
    }

    public static async Task<IResult> OpenAsync(RefineRequest request)
    {
        string? filter = request.Query["filter"], id = request.Query["stable_id"];
        if (filter is null && string.IsNullOrEmpty(id))
        {
            throw new RefineException("stable_id", "Give a stable_id, a filter, or both.");
        }

        // A blueprint that is no longer valid comes back with its errors, so that the user can mend it.
        var opened = await request.Refiner.OpenAsync(filter, id, request.Create, request.Aborted);
        return opened switch
        {
            { Refusal: null } => RefineRequest.Json(new { Filter = opened.FilterName, opened.Blueprint, opened.Text }),
            { Filter: null } => throw opened.Refusal,
            _ => RefineRequest.Json(
                new { Filter = opened.FilterName, opened.Blueprint, opened.Refusal.Errors }, opened.Refusal.StatusCode),
        };
    }
}

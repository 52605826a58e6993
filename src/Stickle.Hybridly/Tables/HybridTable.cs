using System.Text.Json;
using System.Text.Json.Nodes;

namespace Stickle.Hybridly;

/// <summary>
/// A table for <c>useTable</c>. Give an instance to a view as a property; it runs no query unless that property is sent.
/// An action gets its instance by requesting the same page again, so whatever guards the page guards the action.
/// </summary>
/// <typeparam name="T">The type of a record.</typeparam>
public abstract class HybridTable<T> : ITable
{
    private HttpContext? _http;

    /// <summary>The request for the table's page.</summary>
    protected HttpContext HttpContext =>
        _http ?? throw new InvalidOperationException("A table has no request yet in its constructor. Use it in Define or Query.");

    /// <summary>While an action runs, all that the client posted, with the <c>data</c> option of <c>useTable</c>.</summary>
    protected JsonElement ActionData { get; private set; }

    Timing IComputed.Timing => Timing.Lazy;

    /// <summary>The records that this user may see. No action reaches any other.</summary>
    protected abstract IQueryable<T> Query();

    /// <summary>Declares the columns, refiners and actions. It runs for each request.</summary>
    protected abstract void Define(TableBuilder<T> table);

    /// <summary>Changes a page before it is sent. A row has a <c>{ value, extra }</c> for each column.</summary>
    protected virtual Task TransformAsync(IReadOnlyList<(T Record, JsonObject Row)> rows) => Task.CompletedTask;

    private protected virtual JsonObject? DataOf(T record, JsonSerializerOptions json) => null;

    async Task<(object?, Type)> IComputed.ComputeAsync(HttpContext http, string path)
    {
        var table = await DefineAsync(http);
        var json = HybridlyOptions.Of(http).Json;
        var refined = new Refined<T>(Query(), table.Refiners, http.Request, http.Request.Query, new(table.Scope));
        var page = await table.RecordKey.PageAsync(refined, PaginationAttribute.Of(GetType()), table.PerPage);

        var rows = page.Data.Select((record, index) => (record, table.RowOf(record, index, DataOf(record, json), json))).ToList();
        await TransformAsync(rows);
        var paginator = new JsonObject { ["meta"] = page.Meta };
        if (page is Paginator<T> numbered)
        {
            paginator["links"] = numbered.Links;
        }

        return (new JsonObject
        {
            ["id"] = TableActionEndpoint.IdOf(http.Request, table.Scope, path),
            ["endpoint"] = TableActionEndpoint.ClientRoute,
            ["keyName"] = table.RecordKey.Name,
            ["scope"] = table.Scope,
            ["columns"] =
                new JsonArray([.. table.Columns.Where(column => !column.IsHidden).Select(column => column.ToJson(json))]),
            ["inlineActions"] = new JsonArray([.. table.InlineActions.Select(action => action.ToJson(json))]),
            ["bulkActions"] = new JsonArray([.. table.BulkActions.Select(action => action.ToJson(json))]),
            ["records"] = new JsonArray([.. rows.Select(row => row.Item2)]),
            ["paginator"] = paginator,
            ["refinements"] = refined.Refinements.Json,
        }, typeof(JsonObject));
    }

    async Task<IResult?> ITable.RunAsync(HttpContext page, string scope, ActionRequest request)
    {
        ActionData = request.Body;
        var table = await DefineAsync(page);
        if ((table.Scope ?? "") != scope)
        {
            return null;
        }

        if ((request.IsBulk ? table.BulkActions : table.InlineActions).Find(
            action => action.Name == request.Action) is not { } found)
        {
            return TableActionEndpoint.Refuse(StatusCodes.Status403Forbidden, "The table has no such action for this user.");
        }

        var (all, names) = (Query(), new ParameterNames(table.Scope));
        if (request.All && request.FilterNames(names).Except(table.Refiners.Filters.Select(filter => filter.Name)).Any())
        {
            // Without that filter, "all" would be more than the user saw.
            return TableActionEndpoint.Refuse(StatusCodes.Status409Conflict, "The table's filters have changed. Reload it.");
        }

        var filtered = new Refined<T>(all, table.Refiners, page.Request, request.Parameters(page.Request, names), names).Filtered;
        var selected = await table.RecordKey.SelectAsync(all, filtered, request, page.RequestAborted);
        return (selected is null ? null : await found.RunAsync(selected, page.RequestAborted))
            ?? TableActionEndpoint.Refuse(StatusCodes.Status404NotFound, "A selected record is not in the table.");
    }

    private async Task<TableBuilder<T>> DefineAsync(HttpContext http)
    {
        _http = http;
        var table = new TableBuilder<T>();
        Define(table);
        await table.CompleteAsync(http);
        return table;
    }
}

/// <summary>A table whose records are sent as data objects, so that they have a TypeScript type.</summary>
/// <typeparam name="T">The type of a record.</typeparam>
/// <typeparam name="TData">What is sent for it. Each member is a cell, unless a hidden column has its name.</typeparam>
public abstract class HybridTable<T, TData> : HybridTable<T>
{
    /// <summary>Makes a record's data object.</summary>
    protected abstract TData ToData(T record);

    private protected override JsonObject DataOf(T record, JsonSerializerOptions json) =>
        JsonSerializer.SerializeToNode(ToData(record), json) as JsonObject
        ?? throw new InvalidOperationException($"{GetType().Name}.ToData must return an object with members.");
}

internal interface ITable : IComputed
{
    /// <summary>Null if the scope is not this table's, as when it has taken another's place in a list.</summary>
    Task<IResult?> RunAsync(HttpContext page, string scope, ActionRequest request);
}

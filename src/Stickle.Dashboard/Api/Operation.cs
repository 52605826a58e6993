namespace Stickle.Dashboard.Api;

/// <summary>One route of the API. Both the mapping and the OpenAPI document are made from it, so they cannot differ.</summary>
internal sealed record Operation(string Id, string Method, string Path, string Summary, Func<HttpContext, Task<object?>> RunAsync)
{
    public Type? Body { get; init; }

    /// <summary>Null where it answers 204.</summary>
    public Type? Result { get; init; }

    public int Status { get; init; } = StatusCodes.Status200OK;

    /// <summary>The names of its query's parameters.</summary>
    public IReadOnlyList<string> Query { get; init; } = [];

    public bool Changes { get; init; }

    public static Operation Get<TResult>(
        string id, string path, string summary, Func<HttpContext, Task<TResult>> run, params string[] query) =>
        new(id, HttpMethods.Get, path, summary, async http => await run(http)) { Result = typeof(TResult), Query = query };

    public static Operation Send<TBody, TResult>(
        string id, string method, string path, string summary, Func<HttpContext, TBody, Task<TResult>> run) =>
        new(id, method, path, summary, async http => await run(http, await http.BodyAsync<TBody>()))
        {
            Body = typeof(TBody),
            Result = typeof(TResult),
        };
}

using Stickle.Dashboard.Explorer;
using Stickle.Dashboard.Pages;
using Stickle.Hybridly;
using Stickle.Import;
using Stickle.Segments.Lists;

namespace Stickle.Dashboard.Segments;

/// <summary>Fills static segments, from a file or from the explorer.</summary>
internal static class ListChanges
{
    public static void MapTo(RouteGroupBuilder pages)
    {
        pages.MapPost("/{model}/segments/-/upload", UploadAsync);
        pages.MapPost("/{model}/segments/-/add", AddAsync);
    }

    private static async Task<IResult> UploadAsync(HttpContext http, CancellationToken cancellationToken)
    {
        var form = http.Request.HasFormContentType ? await http.Request.ReadFormAsync(cancellationToken) : FormCollection.Empty;
        var (mode, column) = (form["mode"].ToString(), form["column"].ToString().Trim());
        var name = mode == "create" ? form["name"].ToString().Trim() : form["name"].ToString();
        if (mode == "create" && await SegmentChanges.RefuseNameAsync(http, name) is { } refusal)
        {
            return refusal;
        }

        // An empty file would empty the list, which no one means by uploading it.
        if (form.Files["file"] is not { Length: > 0 } upload)
        {
            return Hybrid.Invalid("file", "Choose a file that is not empty.");
        }

        await using var content = upload.OpenReadStream();
        using var file = await ImportFile.CopyAsync(content, cancellationToken);
        var keys = new KeyFile(file, http.Model(), new() { Id = column.Length > 0 ? column : null }).Read();
        await ChangeAsync(http, name, keys, append: mode == "append");
        return Hybrid.Redirect(http.SegmentUrl(name));
    }

    private static async Task<IResult> AddAsync(HttpContext http, Addition addition)
    {
        var name = (addition.Create ? addition.Name?.Trim() : addition.Name) ?? "";
        if (addition.Create && await SegmentChanges.RefuseNameAsync(http, name) is { } refusal)
        {
            return refusal;
        }

        var keys = addition.Keys?.OfType<string>() ?? await
            new SubjectList(http, http.Model(), await http.ValidFilterAsync(addition.Filter), addition.Search)
                .KeysAsync(KeyList.MaxKeys + 1);
        await ChangeAsync(http, name, keys, append: true);
        return Hybrid.Back();
    }

    private static async Task ChangeAsync(HttpContext http, string name, IEnumerable<string> keys, bool append)
    {
        var change = await http.Get<ListKeeper>()
            .FromKeysAsync(http.Model(), name, keys, new() { Append = append }, http.RequestAborted);
        var unknown = change.UnknownKeys is [] ? "" : $" Left out as unknown: {KeyList.Sample(change.UnknownKeys)}.";
        http.Flash("success", FormattableString.Invariant(
            $"{name}: {change.Entered:N0} entered and {change.Exited:N0} left. Members: {change.Members:N0}.{unknown}"));
    }

    /// <summary>Some keys, or else all who match a filter and a search.</summary>
    internal sealed record Addition(string? Name, bool Create, string?[]? Keys, string? Filter, string? Search);
}

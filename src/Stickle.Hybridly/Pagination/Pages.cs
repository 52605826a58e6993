using System.Globalization;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.WebUtilities;

namespace Stickle.Hybridly;

/// <summary>Reads pages by number. The client keeps the number when a filter changes, so it may well be past the end.</summary>
internal static class Pages
{
    public const int DefaultSize = 15;

    public static async Task<Paginator<T>> NumberedAsync<T>(
        Ordering<T> order, HttpRequest request, ParameterNames names, int perPage)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(perPage);
        var aborted = request.HttpContext.RequestAborted;
        var total =
            await Queries.CountAsync(order.Query.Provider.CreateQuery<T>(Queries.Unordered(order.Query.Expression)), aborted);
        var last = (int)Math.Clamp((total + perPage - 1) / perPage, 1, int.MaxValue / perPage);
        var page = Math.Min(Asked(request, names, perPage), last);
        var records =
            total == 0 ? [] : await Queries.ListAsync(order.Apply().Skip((page - 1) * perPage).Take(perPage), aborted);

        var meta = Meta(request, names, page, perPage, records.Count, hasNext: page < last);
        meta["total"] = total;
        meta["first_page"] = 1;
        meta["last_page"] = last;
        meta["last_page_url"] = Url(request, names, last);

        var links = new JsonArray(Link("Previous", page > 1 ? page - 1 : null));
        var shown = Enumerable.Range(
            page - 2, 5).Append(1).Append(last).Where(number => number >= 1 && number <= last).Distinct().Order();
        foreach (var (before, number) in shown.Prepend(0).Zip(shown))
        {
            if (number - before > 1)
            {
                links.Add(Link("…", null));
            }

            links.Add(Link(number.ToString(CultureInfo.InvariantCulture), number));
        }

        links.Add(Link("Next", page < last ? page + 1 : null));
        return new(records, meta, links);

        JsonNode Link(string label, int? number) => new JsonObject
        {
            ["url"] = number is null ? null : Url(request, names, number.Value),
            ["label"] = label,
            ["active"] = number == page,
        };
    }

    public static async Task<SimplePaginator<T>> SimpleAsync<T>(
        Ordering<T> order, HttpRequest request, ParameterNames names, int perPage)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(perPage);
        for (var page = Asked(request, names, perPage); ; page = 1)
        {
            var records = await Queries.ListAsync(
                order.Apply().Skip((page - 1) * perPage).Take(perPage + 1), request.HttpContext.RequestAborted);
            if (records.Count > 0 || page == 1)
            {
                List<T> shown = [.. records.Take(perPage)];
                return new(shown, Meta(request, names, page, perPage, shown.Count, hasNext: records.Count > perPage));
            }
        }
    }

    /// <summary>The request's address, with one parameter changed and the others as they were written.</summary>
    public static string Url(HttpRequest request, string name, string value)
    {
        var pairs = new List<string>();
        foreach (var pair in new QueryStringEnumerable(request.QueryString.Value))
        {
            if (!pair.DecodeName().Span.Equals(name, StringComparison.OrdinalIgnoreCase))
            {
                pairs.Add($"{pair.EncodedName}={pair.EncodedValue}");
            }
        }

        return $"{LocalUrl.PathOf(request)}?{string.Join('&', pairs.Append($"{Uri.EscapeDataString(name)}={value}"))}";
    }

    private static string Url(HttpRequest request, ParameterNames names, int page) =>
        Url(request, names.Page, page.ToString(CultureInfo.InvariantCulture));

    private static int Asked(HttpRequest request, ParameterNames names, int perPage) =>
        long.TryParse(request.Query[names.Page].LastOrDefault(), CultureInfo.InvariantCulture, out var page)
            ? (int)Math.Clamp(page, 1, Math.Max(1, (int.MaxValue / perPage) - 1))
            : 1;

    private static JsonObject Meta(HttpRequest request, ParameterNames names, int page, int perPage, int count, bool hasNext) =>
        new()
        {
            ["path"] = LocalUrl.PathOf(request),
            ["per_page"] = perPage,
            ["current_page"] = page,
            ["from"] = count == 0 ? 0 : ((page - 1) * perPage) + 1,
            ["to"] = ((page - 1) * perPage) + count,
            ["first_page_url"] = Url(request, names, 1),
            ["prev_page_url"] = page > 1 ? Url(request, names, page - 1) : null,
            ["next_page_url"] = hasNext ? Url(request, names, page + 1) : null,
        };
}

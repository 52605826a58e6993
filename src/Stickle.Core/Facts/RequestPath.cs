using System.Text.RegularExpressions;

namespace Stickle.Facts;

/// <summary>The one spelling under which a path or a route template is counted.</summary>
internal static partial class RequestPath
{
    /// <summary>
    /// The path without a query or a fragment, which can hold tokens. The <c>?</c> of <c>{id?}</c> starts neither.
    /// </summary>
    public static string WithoutQuery(string path) => Query().Match(path) is { Success: true } query ? path[..query.Index] : path;

    /// <summary>
    /// Drops the query, case, outer slashes and the constraints of route parameters: <c>Orders/{id:int}/</c> is
    /// <c>/orders/{id}</c>.
    /// </summary>
    public static string Normalize(string path) =>
        "/" + StoredText.Fold(WithoutQuery(Parameter().Replace(path, "{${name}}")).Trim('/'));

    [GeneratedRegex(@"\{\*{0,2}(?<name>[^{}:=?/]+)(?:\{\{|\}\}|[^{}])*\}", RegexOptions.NonBacktracking)]
    private static partial Regex Parameter();

    [GeneratedRegex(@"#|\?(?!\})")]
    private static partial Regex Query();
}

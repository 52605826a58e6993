using Microsoft.EntityFrameworkCore;
using Stickle.Hosting;
using Stickle.Models;
using Stickle.Storage;

namespace Stickle.Groups;

/// <summary>Who is in which group now, as SQL over the app's own tables.</summary>
internal sealed class MemberPairs(StickleRuntime runtime, DbContext context)
{
    private readonly Dictionary<GroupLink, Sql> _links = [];

    public GroupCatalog Catalog => runtime.Groups;

    /// <summary>Whether members whom a global query filter hides count too.</summary>
    public bool IncludesHidden { get; init; }

    private SqlDialect Dialect => runtime.Storage.Dialect;

    /// <summary>A query for each distinct <c>member</c> and its group, the <c>subject</c>.</summary>
    /// <param name="member">The members' model.</param>
    /// <param name="group">The groups' model.</param>
    /// <param name="restriction">What ends the <c>WHERE</c>, given the columns of the member and of the group.</param>
    public Sql Between(StickleModel member, StickleModel group, Func<Sql, Sql, Sql> restriction)
    {
        var paths = Catalog.PathsBetween(member, group);
        var select = Sql.Raw(paths is [_] && Catalog.MayRepeat(member, group) ? "SELECT DISTINCT" : "SELECT");
        return Dialect.Detached(Sql.Join("\nUNION\n", paths.Select(path =>
        {
            var (first, last) = (Column(0, "Member"), Column(path.Length - 1, "Group"));
            var joins = path.Select((link, i) => i == 0
                ? (Sql)$"(\n{Of(link)}\n) {Alias(i)}"
                : (Sql)$"JOIN (\n{Dialect.Detached(Of(link))}\n) {Alias(i)} ON {Column(i, "Member")} = {Column(i - 1, "Group")}");
            return (Sql)$"""
                {select} {first} AS member, {last} AS subject FROM {Sql.Join(" ", joins)}
                WHERE {last} IS NOT NULL{restriction(first, last)}
                """;
        })));
    }

    /// <summary>A query for each <c>subject</c> that has a row. Those whom a query filter hides are optional.</summary>
    public Sql RowsOf(StickleModel model, bool includeHidden) => Dialect.Detached(
        $"SELECT \"Member\" AS subject FROM (\n{LinkQuery.Keys(model, context, includeHidden ? null : IgnoredFilters())}\n) own");

    private static Sql Alias(int link) => Sql.Raw(FormattableString.Invariant($"link{link}"));

    private static Sql Column(int link, string name) => $"{Alias(link)}.\"{Sql.Raw(name)}\"";

    private Sql Of(GroupLink link) => _links.TryGetValue(link, out var known)
        ? known
        : _links[link] = LinkQuery.For(link, context, IncludesHidden ? null : IgnoredFilters());

    // Membership is the same whoever asks: a job has no tenant, and the tenant's filter has already chosen the groups.
    private string[] IgnoredFilters() => [.. Catalog.StatefulFilters.Except(runtime.Options.Segments.KeptQueryFilters)];
}

using Stickle.Hosting;
using Stickle.Models;
using Stickle.Storage;

namespace Stickle.Groups;

/// <summary>Finds the groups whose answers may change with some subjects.</summary>
internal sealed class GroupLookup(StickleRuntime runtime)
{
    /// <summary>
    /// The groups that these subjects are in now, at any remove, by one statement for each model of group. Keys are in their
    /// stored form. No query filter applies, because hiding a member changes its groups too.
    /// </summary>
    public async Task<IReadOnlyList<(StickleModel Model, IReadOnlyList<object> Keys)>> GroupsOfAsync(
        StorageSession session, StickleModel member, IReadOnlyCollection<object> keys, CancellationToken cancellationToken)
    {
        var pairs = new MemberPairs(runtime, session.Context) { IncludesHidden = true };
        var found = new List<(StickleModel, IReadOnlyList<object>)>();
        foreach (var group in keys.Count == 0 ? [] : runtime.Groups.GroupModelsOf(member))
        {
            var ofKeys = pairs.Between(
                member,
                group,
                (column, _) => $" AND {session.Provider.Dialect.IsOneOf(column, member.KeyType, keys)}");
            var groups = await session.QueryAsync(
                $"SELECT DISTINCT subject FROM ({ofKeys}) pairs", row => group.ReadKey(row, 0), cancellationToken);
            if (groups.Count > 0)
            {
                found.Add((group, groups));
            }
        }

        return found;
    }
}

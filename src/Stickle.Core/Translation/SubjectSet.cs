using Stickle.Groups;
using Stickle.Storage;

namespace Stickle.Translation;

/// <summary>
/// The answer to one condition. Stickle's tables know only subjects with facts, so a condition that the others meet too
/// is given as the set of those who fail it.
/// </summary>
/// <param name="Query">
/// A query for distinct keys, in a column <c>subject</c>. It is never correlated with the app's query, which Citus requires.
/// </param>
/// <param name="MatchesInside">Whether those in the set match, or those outside it.</param>
internal sealed record SubjectSet(Sql Query, bool MatchesInside)
{
    /// <summary>
    /// Whether other values could flip <see cref="MatchesInside"/>. It is then a parameter, so they share one cached query.
    /// </summary>
    public bool SideDependsOnValues { get; init; }

    /// <summary>If set, the keys are of groups, and a row is inside when this link's foreign key is among them.</summary>
    public GroupLink? Through { get; init; }
}

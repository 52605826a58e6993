using Stickle.Filters;
using Stickle.Models;

namespace Stickle;

public partial class Filter
{
    /// <summary>The current members of a group, such as a company's users, who match a filter of their own model.</summary>
    public static MembersStep Members(Filter filter) => new(null, NodeOf(filter));

    /// <summary>The members of one model who match a filter, for a group that has members of several.</summary>
    public static MembersStep Members<TMember>(Filter filter)
        where TMember : class, IStickleEntity => new(StickleModel.NameOf(typeof(TMember)), NodeOf(filter));

    /// <summary>Matches those who are in a group, such as a company, that matches a filter of its own model.</summary>
    public static Filter MemberOf(Filter filter) => new(new MemberOfNode(null, NodeOf(filter)));

    /// <summary>Matches those in a matching group of one model, for a member that has groups of several.</summary>
    public static Filter MemberOf<TGroup>(Filter filter)
        where TGroup : class, IStickleEntity => new(new MemberOfNode(StickleModel.NameOf(typeof(TGroup)), NodeOf(filter)));

    /// <summary>
    /// A stable share of all subjects, chosen by their keys alone. Under one salt a larger sample holds every smaller one.
    /// </summary>
    /// <param name="percent">From 0 to 100.</param>
    /// <param name="salt">Names the draw. Samples under different salts are independent.</param>
    public static Filter Sample(decimal percent, string salt) => new(new SampleNode(Named(salt, "A salt"), percent));
}

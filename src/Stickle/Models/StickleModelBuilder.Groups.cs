using System.Linq.Expressions;
using Microsoft.Extensions.DependencyInjection;
using Stickle.Groups;
using Stickle.Models;

namespace Stickle;

public sealed partial class StickleModelBuilder<TEntity>
{
    /// <summary>
    /// Makes each of these a member of the group or groups that it refers to, which then pool its facts. It replaces the
    /// convention between the two models.
    /// </summary>
    /// <param name="group">A reference navigation, a foreign key, or the navigation of a many-to-many.</param>
    public StickleModelBuilder<TEntity> BelongsTo<TGroup>(Expression<Func<TEntity, object?>> group)
        where TGroup : class, IStickleEntity =>
        WithGroups(new StatedNavigation(typeof(TEntity), RelationshipOf(group), typeof(TGroup), TargetIsGroup: true));

    /// <summary>Makes each of these a member of every group that a row of <typeparamref name="TJoin"/> links it to.</summary>
    /// <param name="member">The join entity's navigation or foreign key to this model.</param>
    /// <param name="group">Its navigation or foreign key to the group.</param>
    public StickleModelBuilder<TEntity> BelongsTo<TGroup, TJoin>(
        Expression<Func<TJoin, object?>> member, Expression<Func<TJoin, object?>> group)
        where TGroup : class, IStickleEntity
        where TJoin : class =>
        WithGroups(new StatedJoin(typeof(TEntity), typeof(TGroup), typeof(TJoin), RelationshipOf(member), RelationshipOf(group)));

    /// <summary>
    /// Makes this model a group, which pools its members' facts. It replaces the convention between the two models.
    /// </summary>
    /// <param name="members">The collection navigation of a one-to-many or a many-to-many.</param>
    public StickleModelBuilder<TEntity> HasMembers<TMember>(Expression<Func<TEntity, IEnumerable<TMember>?>> members)
        where TMember : class, IStickleEntity =>
        WithGroups(new StatedNavigation(typeof(TEntity), RelationshipOf(members), typeof(TMember), TargetIsGroup: false));

    /// <summary>Gives this model only the groups and members that are stated, and none by convention.</summary>
    public StickleModelBuilder<TEntity> WithoutGroupConvention() => WithGroups(new NoGroupConvention(typeof(TEntity)));

    private static string RelationshipOf(LambdaExpression selector)
    {
        ArgumentNullException.ThrowIfNull(selector);
        return (selector.Body is UnaryExpression { NodeType: ExpressionType.Convert } boxed ? boxed.Operand : selector.Body)
            is MemberExpression { Expression: ParameterExpression } property
            ? property.Member.Name
            : throw new ArgumentException(
                $"'{selector}' must name one property of {selector.Parameters[0].Type.Name}, as in user => user.Company.",
                nameof(selector));
    }

    private StickleModelBuilder<TEntity> WithGroups(ModelSetting setting)
    {
        Services.AddSingleton(setting);
        return this;
    }
}

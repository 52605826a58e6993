using System.Linq.Expressions;
using Microsoft.Extensions.DependencyInjection;
using Stickle.Refine.Filters;
using Stickle.Refine.Matching;

namespace Stickle.Refine;

/// <summary>
/// A filter's conditions, in the order in which users see them. An attribute may cross relationships, as
/// <c>u => u.Company.Name</c> and <c>u => u.Orders.Select(o => o.Total)</c> do. With no id, a condition has its attribute's path
/// in snake case: <c>company.name</c>, <c>orders.total</c>.
/// </summary>
/// <typeparam name="TEntity">What is filtered.</typeparam>
public sealed class ConditionSet<TEntity>
{
    private readonly List<RefineCondition> _all = [];

    internal ConditionSet(RefineContext context) => Context = context;

    /// <summary>The viewer and their services.</summary>
    public RefineContext Context { get; }

    /// <summary>The condition that a new criterion starts with. Unset, it is the first.</summary>
    public string? DefaultConditionId { get; set; }

    internal IReadOnlyList<RefineCondition> All => _all;

    /// <summary>Adds a condition.</summary>
    public T Add<T>(T condition)
        where T : RefineCondition
    {
        ArgumentNullException.ThrowIfNull(condition);
        _all.Add(condition);
        return condition;
    }

    /// <summary>Adds a condition on an attribute.</summary>
    public T Add<T>(T condition, Expression<Func<TEntity, object?>> attribute)
        where T : RefineCondition => Add(condition.Attribute(attribute));

    /// <summary>Adds a condition that dependency injection makes, from services and these arguments.</summary>
    public T Create<T>(params object[] arguments)
        where T : RefineCondition => Add(ActivatorUtilities.CreateInstance<T>(Context.Services, arguments));

    /// <summary>Adds a <see cref="TextCondition"/>.</summary>
    public TextCondition Text(Expression<Func<TEntity, object?>> attribute, string? id = null) =>
        Add(new TextCondition(id ?? IdOf(attribute)), attribute);

    /// <summary>Adds a <see cref="NumericCondition"/>.</summary>
    public NumericCondition Numeric(Expression<Func<TEntity, object?>> attribute, string? id = null) =>
        Add(new NumericCondition(id ?? IdOf(attribute)), attribute);

    /// <summary>Adds a <see cref="BooleanCondition"/>.</summary>
    public BooleanCondition Boolean(Expression<Func<TEntity, object?>> attribute, string? id = null) =>
        Add(new BooleanCondition(id ?? IdOf(attribute)), attribute);

    /// <summary>Adds a <see cref="DateCondition"/>.</summary>
    public DateCondition Date(Expression<Func<TEntity, object?>> attribute, string? id = null) =>
        Add(new DateCondition(id ?? IdOf(attribute)), attribute);

    /// <summary>Adds a <see cref="DateWithTimeCondition"/>.</summary>
    public DateWithTimeCondition DateWithTime(Expression<Func<TEntity, object?>> attribute, string? id = null) =>
        Add(new DateWithTimeCondition(id ?? IdOf(attribute)), attribute);

    /// <summary>Adds a <see cref="UnixTimestampCondition"/>.</summary>
    public UnixTimestampCondition UnixTimestamp(Expression<Func<TEntity, object?>> attribute, string? id = null) =>
        Add(new UnixTimestampCondition(id ?? IdOf(attribute)), attribute);

    /// <summary>Adds an <see cref="OptionCondition"/>.</summary>
    public OptionCondition Option(Expression<Func<TEntity, object?>> attribute, string? id = null) =>
        Add(new OptionCondition(id ?? IdOf(attribute)), attribute);

    /// <summary>Adds a <see cref="DeferredOptionCondition"/>.</summary>
    public DeferredOptionCondition DeferredOption(Expression<Func<TEntity, object?>> attribute, string? id = null) =>
        Add(new DeferredOptionCondition(id ?? IdOf(attribute)), attribute);

    /// <summary>Adds a <see cref="PresenceCondition"/>.</summary>
    public PresenceCondition Presence(Expression<Func<TEntity, object?>> attribute, string? id = null) =>
        Add(new PresenceCondition(id ?? IdOf(attribute)), attribute);

    /// <summary>Adds a <see cref="RelationshipCondition"/>.</summary>
    public RelationshipCondition Relationship(Expression<Func<TEntity, object?>> navigation, string? id = null) =>
        Add(new RelationshipCondition(id ?? IdOf(navigation)), navigation);

    private static string IdOf(LambdaExpression attribute) =>
        new AttributePath(attribute ?? throw new ArgumentNullException(nameof(attribute))).Name
        ?? throw new FilterSetupException($"The condition on {attribute} needs an id, because it is not a path of properties.");
}

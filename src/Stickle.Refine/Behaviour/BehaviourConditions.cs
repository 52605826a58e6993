using System.Text.Json;
using Stickle.Attributes;
using Stickle.Filters;
using Stickle.Models;
using Stickle.Refine.Behaviour;
using AttributeType = Stickle.Filters.AttributeType;

namespace Stickle.Refine;

/// <summary>Adds Stickle's filters to a filter's conditions.</summary>
public static class BehaviourExtensions
{
    /// <summary>The conditions on what Stickle knows of the entity.</summary>
    public static BehaviourConditions Behaviour<TEntity>(this ConditionSet<TEntity> conditions)
        where TEntity : class, IStickleEntity
    {
        ArgumentNullException.ThrowIfNull(conditions);
        return new(conditions.Context, conditions.Context.Runtime.Models.Of(typeof(TEntity)), added => conditions.Add(added));
    }
}

/// <summary>
/// Each method adds a condition on one model's attributes, activity or segments. Where it takes names, one name fixes what the
/// condition is about, several let the user choose among them, and none lets the user search all that Stickle knows.
/// </summary>
public sealed partial class BehaviourConditions
{
    private readonly RefineContext _context;
    private readonly StickleModel _model;
    private readonly Action<RefineCondition> _add;
    private readonly KnownNames _names;
    private readonly string _path;

    internal BehaviourConditions(RefineContext context, StickleModel model, Action<RefineCondition> add, string path = "") =>
        (_context, _model, _add, _path, _names) = (context, model, add, path, new(context, model));

    /// <summary>The conditions on a group's members. With each, the user says how many of them must meet it.</summary>
    public BehaviourConditions Members<TMember>()
        where TMember : class, IStickleEntity => Members(_context.Runtime.Models.Of(typeof(TMember)));

    /// <summary>The conditions on the groups, such as companies, that a subject is in. One group must meet each.</summary>
    public BehaviourConditions MemberOf<TGroup>()
        where TGroup : class, IStickleEntity => MemberOf(_context.Runtime.Models.Of(typeof(TGroup)));

    /// <summary>
    /// Adds all that the model's ready-made filter has: a condition for each attribute, and one for each kind of filter. It reads
    /// the database, so it belongs in <c>DefineAsync</c>.
    /// </summary>
    public async Task AddAllAsync(CancellationToken cancellationToken = default)
    {
        foreach (var (name, _, type, choices) in await _names.AttributesAsync(cancellationToken))
        {
            _ = choices is [] ? Current(name, null, type) : Choice(name, choices);
        }

        (string Id, Func<string, RefineCondition> Add)[] kinds =
        [
            ("event_count", id => EventCount(id)), ("event_value", id => EventValue(id)), ("page_views", id => PageViews(id)),
            ("sessions", Sessions), ("activity_trend", id => ActivityTrend(id)), ("value_trend", id => EventValueTrend(id)),
            ("first_seen", id => FirstSeen(id)), ("last_seen", id => LastSeen(id)), ("lifecycle", id => Lifecycle(id)),
            ("sequence", id => Sequence(id)), ("not_followed", id => NotFollowedBy(id)),
            ("attribute_history", id => AttributeHistory(id)), ("attribute_change", id => AttributeChange(id)),
            ("number_history", id => NumberHistory(id)), ("number_trend", id => NumberTrend(id)),
            ("segment", id => Segment(id)), ("sample", Sample),
        ];
        Array.ForEach(kinds, kind => kind.Add($"stickle:{_path}{kind.Id}"));

        var groups = _context.Runtime.Groups;
        if (groups.MemberModelsOf(_model) is not [])
        {
            MemberNumber($"stickle:{_path}member_number");
        }

        // Whatever else is to be asked of them can be saved as a segment of theirs.
        foreach (var other in groups.MemberModelsOf(_model).Select(Members).Concat(groups.GroupModelsOf(_model).Select(MemberOf)))
        {
            other.AttributeAt($"stickle:{other._path}attribute", "Attribute", [], Fields.Now, Fields.Ago, Fields.OnDate, Held);
            other.EventCount($"stickle:{other._path}event_count");
            other.Segment($"stickle:{other._path}segment");
        }
    }

    /// <summary>An attribute's current value as text. Here and for the other types, the id is by default its name.</summary>
    public RefineCondition Text(string attribute, string? id = null) => Current(attribute, id, AttributeType.Text);

    /// <summary>An attribute's current value as a number.</summary>
    public RefineCondition Number(string attribute, string? id = null) => Current(attribute, id, AttributeType.Number);

    /// <summary>An attribute's current value as true or false.</summary>
    public RefineCondition Boolean(string attribute, string? id = null) => Current(attribute, id, AttributeType.Boolean);

    /// <summary>An attribute's current value as a day.</summary>
    public RefineCondition Date(string attribute, string? id = null) => Current(attribute, id, AttributeType.Date);

    /// <summary>An attribute's current value as an instant.</summary>
    public RefineCondition Datetime(string attribute, string? id = null) => Current(attribute, id, AttributeType.Datetime);

    /// <summary>An attribute's current value as one of these texts.</summary>
    public RefineCondition Choice(string attribute, IEnumerable<string> values, string? id = null) => Current(
        attribute,
        AttributeConditions.Choice(
            id ?? _path + attribute,
            Filter.AttributeName(attribute),
            values.Select(
                value => new Option(value, DeclaredAttribute.LabelOf(JsonNamingPolicy.SnakeCaseLower.ConvertName(value))))));

    private RefineCondition Current(string attribute, string? id, AttributeType type) =>
        Current(attribute, AttributeConditions.For(id ?? _path + attribute, Filter.AttributeName(attribute), type));

    private RefineCondition Current(string attribute, RefineCondition condition) =>
        Add(condition, "Attributes", _names.LabelOf(attribute), _names.DescriptionOf(attribute));

    private RefineCondition Add(RefineCondition condition, string group, string label, string? description)
    {
        condition.Label = condition is BehaviourCondition { Only: { } only } ? $"{_context.Localize(label)}: {only}" : label;
        condition.WithMeta("group", _context.Localize(group));
        _add(description is null ? condition : condition.WithMeta("description", _context.Localize(description)));
        return condition;
    }

    private BehaviourConditions MemberOf(StickleModel group) =>
        Related(group, _context.Runtime.Groups.GroupModelsOf(_model), [], (_, node) => new MemberOfNode(group.Name, node));

    private BehaviourConditions Members(StickleModel member)
    {
        var (how, count) = ($"{_path}members".Replace('.', '_'), $"{_path}members_count".Replace('.', '_'));
        InputField[] inputs =
        [
            Fields.Choice(how, "How many", ("any", "at least one"), ("all", "all"), ("none", "none"), ("at_least", "at least")),
            (Fields.Whole(count, "Number of them", 2) with { Max = int.MaxValue }).When(how, "at_least"),
        ];
        return Related(member, _context.Runtime.Groups.MemberModelsOf(_model), inputs, (input, node) => new MembersNode(
            member.Name, node, input.Word<Quantifier>(how), input.Text(how) == "at_least" ? input.Whole(count) : 0));
    }

    private BehaviourConditions Related(
        StickleModel other,
        IReadOnlyList<StickleModel> fitting,
        InputField[] inputs,
        Func<CriterionInput, FilterNode, FilterNode> wrap)
    {
        return new(_context, other, Relate, $"{_path}{other.Name}.");

        void Relate(RefineCondition condition)
        {
            var title = _context.Localize(DeclaredAttribute.LabelOf(other.Name));
            condition.Inputs.InsertRange(0, inputs);
            condition.Wrappers.Add((input, match) => Match.Where(new Filter(wrap(input, match.ToFilter()!.Node))));
            condition.SpeaksAsFilter = true;
            _add(condition.Display($"{title}: {_context.Localize(condition.Label)}").WithMeta("group", title).Ensure(
                () => fitting.Contains(other),
                $"'{_model.Name}' and '{other.Name}' are not group and member in that way. See HasMembers and BelongsTo."));
        }
    }
}

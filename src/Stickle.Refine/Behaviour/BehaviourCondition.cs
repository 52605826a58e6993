using System.Text.Json.Nodes;
using Stickle.Facts;
using Stickle.Filters;
using Stickle.Refine.Blueprints;

namespace Stickle.Refine.Behaviour;

/// <summary>A condition that reads its inputs as one Stickle filter.</summary>
internal sealed class BehaviourCondition : DeferredOptionCondition
{
    private readonly List<Clause> _offered;
    private readonly List<BehaviourCondition> _properties = [];
    private readonly Func<CriterionInput, EventReader, FilterNode> _read;
    private readonly Picker _picker;
    private string _firstStep = "";

    public BehaviourCondition(
        string id,
        Picker? picker,
        IEnumerable<InputField> inputs,
        IEnumerable<Clause> clauses,
        Func<CriterionInput, EventReader, FilterNode> read)
        : base(id)
    {
        (_picker, _offered, _read, SpeaksAsFilter) = (picker ?? Picker.Among([]), [.. clauses], read, true);
        Inputs.AddRange(inputs);
        Provider((ask, cancellationToken) => _picker.ProvideAsync(ask, Context, cancellationToken));
    }

    public string? Only => _picker.Only?.Display;

    protected override string TypeName => "behaviour";

    protected override bool UsesAttribute => false;

    /// <summary>Lets users narrow the events of these inputs by their properties.</summary>
    public BehaviourCondition WithProperties(params (string Input, string Display)[] steps)
    {
        _firstStep = steps[0].Input;
        var name = new InputField("name", InputKind.Text, "Property");
        InputField[] inputs = steps is [_] ? [name] : [Fields.Choice("of", "Of", steps), name];
        _properties.Add(Property("property_refinement").Display("Property"));
        _properties.Add(Property("second_property_refinement").Display("Second property"));
        return this;

        BehaviourCondition Property(string key) => new(key, null, inputs, ValueTests.OfAnyType(), (input, _) =>
        {
            var (type, test) = ValueTests.ReadAnyType(input);
            return new AttributeNode(PropertyPath.Checked(input.Text("name")!.Trim()), type, test);
        });
    }

    internal override async Task<JsonObject> ToJsonAsync(CancellationToken cancellationToken)
    {
        var json = await base.ToJsonAsync(cancellationToken);
        foreach (var property in _properties)
        {
            json["refinements"]!.AsArray().Add((JsonNode)await property.ToJsonAsync(cancellationToken));
        }

        return json;
    }

    protected override IEnumerable<Clause> StandardClauses() => _offered;

    // A choice that is left out has its default, so that a blueprint written in code need not name every unit.
    protected override CriterionInput ModifyUserInput(CriterionInput input) => FieldsFor(input.Clause)
        .Where(part => part.Kind == InputKind.Choice && !input.Has(part.Name))
        .Aggregate(
            !input.Has("value1") && input.Has("value") ? input.With("value1", input.Member("value")) : input,
            (filled, part) => filled.With(part.Name, part.Default));

    protected override async ValueTask<Match> ApplyAsync(CriterionInput input, CancellationToken cancellationToken)
    {
        var tests = new List<PropertyTest>();
        foreach (var property in _properties.Where(property => IsFilledIn(input.Member(property.Id))))
        {
            var (given, errors) = (input.Member(property.Id), new List<(string Field, string Message)>());
            if (await property.EvaluateAsync(given, errors, cancellationToken) is var (match, _))
            {
                var step = given.Member("of").AsText() is { } named && !string.IsNullOrWhiteSpace(named) ? named : _firstStep;
                tests.Add(new(property.Id, step, match.ToFilter()!.Node));
            }

            input.Errors.AddRange(errors.Select(error => ($"{property.Id}.{error.Field}", error.Message)));
        }

        var node = _read(input, new(input, _picker, tests));

        // Passing over one would quietly match more than was asked for.
        tests.ForEach(unused => input.Reject($"{unused.Key}.name", "There is no event here that could have this property."));
        return Match.Where(new Filter(node));
    }

    private protected override async Task CheckAsync(CriterionInput input, CancellationToken cancellationToken)
    {
        foreach (var part in FieldsFor(input.Clause).Where(part => part.Kind is InputKind.Option or InputKind.Options))
        {
            if (AsksFor(part.Name, input) && input.Ids(part.Name) is [_, ..] ids
                && await FindAsync(ids, cancellationToken) is var found
                && ids.Except(found.Select(option => option.Id)).FirstOrDefault() is { } unknown)
            {
                input.Reject(part.Name, "{0} is not one of the options.", StoredText.Quote(unknown));
            }
        }
    }

    private protected override IEnumerable<string> OwnFaults() =>
        _properties.SelectMany(property => property.Bind(typeof(object), Context));

    private IEnumerable<InputField> FieldsFor(string clause) =>
        Inputs.Concat(_offered.Where(offered => offered.Id == clause).SelectMany(offered => offered.OwnInputs));
}

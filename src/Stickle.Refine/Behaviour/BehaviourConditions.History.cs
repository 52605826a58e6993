using Stickle.Filters;
using Stickle.Refine.Behaviour;

namespace Stickle.Refine;

public sealed partial class BehaviourConditions
{
    private const string History = "Attribute history";

    private static (string, string) Held => ("held", "throughout the last");

    /// <summary>An attribute's value at an earlier time, or throughout a length of time up to now.</summary>
    public RefineCondition AttributeHistory(string id, params string[] attributes) =>
        AttributeAt(id, "Attribute in the past", attributes, Fields.Ago, Fields.OnDate, Held);

    /// <summary>Whether an attribute changed in a window, and from or to what.</summary>
    public RefineCondition AttributeChange(string id, params string[] attributes)
    {
        var picker = Attributes(attributes, numbers: false, _names);
        InputField from = new("from", InputKind.Text, "Old value"), to = new("to", InputKind.Text, "New value");
        Clause[] clauses =
        [
            new("changed", "Changed"),
            new Clause("to", "Changed To").With(to),
            new Clause("from", "Changed From").With(from),
            new Clause("from_to", "Changed From And To").With(from, to),
            new("set", "Got A Value"),
            new("cleared", "Lost Its Value"),
        ];
        var condition = new BehaviourCondition(
            id,
            picker,
            picker.Field("attribute", "Attribute"),
            clauses.Select(clause => clause.With(Fields.Window)),
            (input, _) => Change(input, NameIn(input, picker)));
        return Add(condition, History, "Attribute change", "Whether something about them changed, as from one plan to another.");
    }

    /// <summary>The total, mean or other figure of the numbers that an attribute recorded in a window.</summary>
    public RefineCondition NumberHistory(string id, params string[] attributes)
    {
        var picker = Attributes(attributes, numbers: true, _names);
        var condition = new BehaviourCondition(
            id,
            picker,
            [.. picker.Field("attribute", "Attribute"), Amount with { Default = "avg" }],
            Fields.Comparisons(Fields.Window),
            (input, _) => Aggregated(input, new(SourceKind.Number, NameIn(input, picker))));
        return Add(condition, History, "Number over time", "The average, highest or lowest that a number has been set to.");
    }

    /// <summary>Whether an attribute's number, or a figure of its recorded numbers, rose or fell between two windows.</summary>
    public RefineCondition NumberTrend(string id, params string[] attributes)
    {
        var picker = Attributes(attributes, numbers: true, _names);
        var figure = Amount with { Choices = [new("latest", "value"), .. Amount.Choices], Default = "latest" };
        var condition = new BehaviourCondition(
            id,
            picker,
            [.. picker.Field("attribute", "Attribute"), figure],
            Trends(),
            (input, _) => input.Trend(
                new(SourceKind.Number, NameIn(input, picker)),
                input.Text("aggregate") == "latest" ? null : input.Word<Aggregate>("aggregate")));
        return Add(condition, History, "Number trend", "Whether a number, such as a score, went up or down.");
    }

    /// <summary>A figure of an attribute across a group's members, now or at an earlier time.</summary>
    public RefineCondition MemberNumber(string id, params string[] attributes)
    {
        var members = _context.Runtime.Groups.MemberModelsOf(_model);
        var picker = Attributes(attributes, numbers: true, [.. members.Select(member => new KnownNames(_context, member))]);
        var figure = Amount with { Choices = [.. Amount.Choices.Where(choice => choice.Id != "active_days")] };
        var condition = new BehaviourCondition(
            id,
            picker,
            [.. picker.Field("attribute", "Attribute"), figure],
            Fields.Comparisons(Fields.Moment(Fields.Now, Fields.Ago, Fields.OnDate)),
            (input, _) => new MemberNumberNode(
                NameIn(input, picker), input.Word<Aggregate>("aggregate"), input.Moment(), input.Comparison(input.Clause)));
        condition.Ensure(() => members is not [], $"The model '{_model.Name}' has no members. State them with HasMembers.");
        return Add(condition, "Attributes", "Number across members", "The total or the average of a number over its members.");
    }

    private static string NameIn(CriterionInput input, Picker picker) => Filter.AttributeName(picker.Ids(input, "attribute")[0]);

    private static AttributeChangeNode Change(CriterionInput input, string name)
    {
        var from = input.Clause is "from" or "from_to" ? input.Text("from") : null;
        var to = input.Clause is "to" or "from_to" ? input.Text("to") : null;
        List<string> given = [.. new[] { from, to }.OfType<string>()];
        var type = given is [] ? AttributeType.Text
            : given.TrueForAll(text => ValueTests.AsNumber(text) is not null) ? AttributeType.Number
            : given.TrueForAll(text => bool.TryParse(text, out _)) ? AttributeType.Boolean
            : AttributeType.Text;
        return new(name, type, End(from, "set"), End(to, "cleared"), input.During());

        ChangeEnd? End(string? text, string missing) => input.Clause == missing ? new(Value: null)
            : text is null ? null
            : new(Value: type == AttributeType.Number ? ValueTests.AsNumber(text)
                : type == AttributeType.Boolean ? (object)bool.Parse(text)
                : text);
    }

    private static Picker Attributes(string[] names, bool numbers, params KnownNames[] models) => names is not []
        ? Picker.Among([.. names.Select(name => new Option(name, models.FirstOrDefault()?.LabelOf(name) ?? name))])
        : new(async token =>
        {
            var all = new List<KnownAttribute>();
            foreach (var model in models)
            {
                all.AddRange(await model.AttributesAsync(token));
            }

            return
            [
                .. all.Where(known => !numbers || known.Type == AttributeType.Number).DistinctBy(known => known.Name)
                    .Select(known => new Option(known.Name, known.Label)),
            ];
        });

    private RefineCondition AttributeAt(string id, string label, string[] attributes, params (string, string)[] times)
    {
        var picker = Attributes(attributes, numbers: false, _names);
        var condition = new BehaviourCondition(
            id,
            picker,
            [.. picker.Field("attribute", "Attribute"), .. Fields.Moment(times)],
            ValueTests.OfAnyType(),
            (input, _) =>
            {
                var (name, (type, test)) = (NameIn(input, picker), ValueTests.ReadAnyType(input));
                return input.Moment() is not { } time ? new AttributeNode(name, type, test)
                    : input.Text("when") == "held" ? new AttributeHeldNode(name, type, time, test)
                    : new AttributeAsOfNode(name, type, time, test);
            });
        return Add(condition, History, label, "What an attribute was at some time, or has been for a while.");
    }
}

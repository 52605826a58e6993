using Stickle.Facts;
using Stickle.Filters;
using Stickle.Refine.Behaviour;

namespace Stickle.Refine;

public sealed partial class BehaviourConditions
{
    /// <summary>Membership of a segment, now or in the past, and entering or leaving it.</summary>
    public RefineCondition Segment(string id, params string[] segments)
    {
        var picker = segments is []
            ? new Picker(_names.SegmentsAsync)
            : Picker.Among([.. segments.Select(name => new Option(name, name))]);
        Clause[] clauses =
        [
            new(Clauses.In, "Is In It"),
            new(Clauses.NotIn, "Is Not In It"),
            new("has_been_in", "Has Ever Been In It"),
            new("never_been_in", "Has Never Been In It"),
            new Clause("entered", "Entered It").With(Fields.Window),
            new Clause("exited", "Left It").With(Fields.Window),
            new Clause("was_in", "Was In It").With(Fields.Moment(Fields.Ago, Fields.OnDate)),
        ];
        var condition = new BehaviourCondition(id, picker, picker.Field("segment", "Segment"), clauses, (input, _) =>
        {
            var membership = input.Clause == Clauses.NotIn ? Membership.NotIn : input.Word<Membership>("clause");
            return new SegmentNode(picker.Ids(input, "segment")[0], membership)
            {
                During = membership is Membership.Entered or Membership.Exited ? input.During() : null,
                AsOf = membership == Membership.WasIn ? input.Moment() : default,
            };
        });
        return Add(condition, "Segments", "Segment", "Whether they are in a segment, were in it, entered it or left it.");
    }

    /// <summary>A stable share of all subjects. The user gives the percentage, and a name for the draw.</summary>
    public RefineCondition Sample(string id)
    {
        InputField[] draw =
        [
            new("percent", InputKind.Number, "Percent") { Min = 0, Max = 100, Default = 10 },
            new("salt", InputKind.Text, "Name of the draw") { Default = "sample" },
        ];
        var condition = new BehaviourCondition(
            id,
            null,
            [],
            [new Clause(Clauses.In, "Is In").With(draw), new Clause(Clauses.NotIn, "Is Not In").With(draw)],
            (input, _) => ValueTests.Node(
                input.Clause, _ => Filter.Sample(input.Number("percent")!.Value, StoredText.Clean(input.Text("salt")!)).Node));
        return Add(condition, "Segments", "Random sample", "A share of everyone. The same name always draws the same ones.");
    }
}

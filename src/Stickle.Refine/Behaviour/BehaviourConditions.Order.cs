using System.Globalization;
using Stickle.Filters;
using Stickle.Refine.Behaviour;

namespace Stickle.Refine;

public sealed partial class BehaviourConditions
{
    private const string Journeys = "Journeys";

    /// <summary>When an event first happened.</summary>
    public RefineCondition FirstSeen(string id, params string[] events) =>
        Add(SeenAt(id, events, Seen.FirstSeen), Journeys, "First time", "When they first did something.");

    /// <summary>When an event last happened.</summary>
    public RefineCondition LastSeen(string id, params string[] events) =>
        Add(SeenAt(id, events, Seen.LastSeen), Journeys, "Last time", "When they last did something.");

    /// <summary>Doing something regularly, having stopped, or having started again.</summary>
    public RefineCondition Lifecycle(string id, params string[] events)
    {
        var picker = Events(events, paths: true, sessions: true);
        var (quiet, active) = (Fields.Length("quiet", "Quiet for", 30), Fields.Length("active", "Active before that within", 90));
        Clause[] clauses =
        [
            new Clause("regularly", "Does It Regularly").With(
                Fields.Whole("times", "At least this many times", 1),
                Fields.Whole("periods", "In at least this many", 3) with { Max = RegularNode.MaxPeriods },
                Fields.Whole("of_last", "Of the last", 4) with { Max = RegularNode.MaxPeriods },
                Fields.Choice("interval", "Period", ("week", "weeks"), ("day", "days"), ("month", "months"))),
            new Clause("stopped", "Has Stopped").With([.. quiet, .. active]),
            new Clause("restarted", "Has Started Again")
                .With([.. Fields.Length("recent", "Back in the last", 7), .. quiet, .. active]),
        ];
        var condition = new BehaviourCondition(id, picker, EventsField(picker), clauses, Read);
        return Add(condition.WithProperties(TheEvents), Journeys, "Habit", "Whether they keep at it, stopped, or came back.");

        static FilterNode Read(CriterionInput input, EventReader reader) => input.Clause == "regularly"
            ? new RegularNode(
                reader.Read("events"),
                input.Whole("times"),
                input.Whole("periods"),
                input.Whole("of_last"),
                input.Word<StickleInterval>("interval")).Checked()
            : new PauseNode(
                reader.Read("events"),
                input.Length("active"),
                input.Length("quiet"),
                input.Clause == "restarted" ? input.Length("recent") : null);
    }

    /// <summary>From 2 to 10 steps in order, optionally within a time and without another event between.</summary>
    public RefineCondition Sequence(string id, params string[] events)
    {
        var picker = Events(events, paths: true) with { Only = null };
        List<string> numbers =
            [.. Enumerable.Range(1, SequenceNode.MaxSteps).Select(step => step.ToString(CultureInfo.InvariantCulture))];
        InputField[] inputs =
        [
            Fields.Choice("steps", "Steps", [.. numbers.Skip(1).Select(count => (count, $"{count} steps"))]),
            .. numbers.Select((step, index) =>
                new InputField($"step{step}", InputKind.Options, $"Step {step}").When("steps", [.. numbers.Skip(index)])),
        ];
        InputField[] limits =
        [
            .. Fields.Window,
            .. Fields.Length("within", "All within", null),
            new("without", InputKind.Options, "Without this between") { Required = false },
        ];
        var condition = new BehaviourCondition(
            id,
            picker,
            inputs,
            Either("Completed", "Not Completed", limits),
            (input, reader) => ValueTests.Node(input.Clause, _ => new SequenceNode(
                [.. numbers.Take(input.Whole("steps")).Select(step => reader.Read($"step{step}"))],
                input.Has("within") ? input.Length("within") : null,
                input.Has("without") ? reader.Read("without") : null,
                input.During())));
        condition.WithProperties(
            [.. numbers.Select(step => ($"step{step}", $"step {step}")), ("without", "what is not between")]);
        return Add(condition, Journeys, "Steps in order", "Whether they did one thing and then another, as in a funnel.");
    }

    /// <summary>One event, and then a length of time without another.</summary>
    public RefineCondition NotFollowedBy(string id, params string[] events)
    {
        InputField[] limits = [.. Fields.Length("within", "Within", 7), .. Fields.Window];
        var condition = new BehaviourCondition(
            id,
            Events(events, paths: true) with { Only = null },
            [new("events", InputKind.Options, "Did"), new("not_followed_by", InputKind.Options, "But then not")],
            Either("Happened", "Did Not Happen", limits),
            (input, reader) => ValueTests.Node(input.Clause, _ => new UnfollowedNode(
                reader.Read("events"), reader.Read("not_followed_by"), input.Length("within"), input.During())));
        condition.WithProperties(("events", "the first event"), ("not_followed_by", "the event that did not follow"));
        return Add(condition, Journeys, "Drop-off", "Whether they did one thing, but not another soon after.");
    }

    private static Clause[] Either(string yes, string no, InputField[] inputs) =>
        [new Clause(Clauses.Exists, yes).With(inputs), new Clause(Clauses.DoesNotExist, no).With(inputs)];

    private BehaviourCondition SeenAt(string id, string[] events, Seen seen)
    {
        var picker = Events(events, paths: true);
        var length = Fields.Length("length", "How long", 30);
        Clause[] clauses =
        [
            new Clause("last", "Was In The Last").With(length),
            new Clause("earlier", "Was Longer Ago Than").With(length),
            new Clause(Clauses.EqualTo, "Was On").RequiresInputs("date1"),
            new Clause(Clauses.LessThanOrEqualTo, "Was On Or Before").RequiresInputs("date1"),
            new Clause(Clauses.GreaterThanOrEqualTo, "Was On Or After").RequiresInputs("date1"),
            new Clause(Clauses.Between, "Was Between").RequiresInputs("date1", "date2")
                .WithRule("date2", input => input.Date("date1") <= input.Date("date2"), "The end date is before the start."),
            new(Clauses.Set, "Has Happened"),
            new(Clauses.NotSet, "Has Never Happened"),
        ];
        return new BehaviourCondition(id, picker, EventsField(picker), clauses, (input, reader) => new SeenNode(
            reader.Read("events"),
            seen,
            input.Clause == "earlier"
                ? new TimeTest(TimeOperator.Before, StickleTime.Ago(input.Length("length")))
                : ValueTests.Read(input, input.Clause, AttributeType.Datetime))).WithProperties(TheEvents);
    }
}

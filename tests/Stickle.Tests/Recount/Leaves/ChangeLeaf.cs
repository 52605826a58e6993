using System.Text.Json;
using System.Text.Json.Nodes;
using Stickle.Filters;

namespace Stickle.Tests.Recount.Leaves;

internal sealed class ChangeLeaf : LeafKind
{
    public override int Weight => 4;

    public override Question Ask(Random random, World world)
    {
        var (name, key) = random.Pick(("score", "number"), ("score", "text"), ("label", "text"), ("flag", "boolean"));
        var steps = world.Subjects.SelectMany(subject => Steps(subject, name)).ToList();
        var (at, before, after) = steps is [] ? (world.Now, Reading.Null, Reading.Null) : random.Pick(steps);
        var period = random.Pick(
            Period.Any(random, world),
            new(world, Bound.Of(at, random), Bound.Of(world.DayOf(at).AddDays(90), world)),
            new(world, Bound.Of(at.AddDays(-90), random), Bound.Of(at.AddMicroseconds(random.Next(2)), random)));
        object? Typed(Reading value) => key switch { "number" => value.Number, "boolean" => value.Boolean, _ => value.Text };
        bool Is(Reading value, object? wanted) => wanted is null ? value.Text is null : wanted.Equals(Typed(value));
        var (from, to) = (Typed(before), Typed(after));
        var (hasFrom, hasTo) = random.Pick((true, true), (true, false), (false, true), (key != "text", key != "text"));

        var json = new JsonObject { [key] = name, ["during"] = period.Json() };
        foreach (var (word, value, given) in new[]
        {
            ("changedFrom", from, hasFrom), ("changedTo", to, hasTo), ("changed", true, !hasFrom && !hasTo),
        }.Where(part => part.Item3))
        {
            json[word] = JsonSerializer.SerializeToNode(value);
        }

        var fluent = key switch
        {
            "number" => Build(Filter.Number(name).ChangedFrom((decimal?)from), Filter.Number(name).ChangedTo((decimal?)to)),
            "boolean" => Build(Filter.Boolean(name).ChangedFrom((bool?)from), Filter.Boolean(name).ChangedTo((bool?)to)),
            _ => Build(
                Filter.Text(name).ChangedFrom((string?)from),
                hasTo ? Filter.Text(name).ChangedTo((string?)to) : Filter.Text(name).Changed()),
        };
        return new(fluent, json, subject => Steps(subject, name).Any(step => period.Holds(step.At)
            && step.Before.Text != step.After.Text
            && (!hasFrom || (Is(step.Before, from) && !Is(step.After, from)))
            && (!hasTo || (Is(step.After, to) && !Is(step.Before, to)))));

        Filter Build<T>(ChangeStep<T> away, WindowStep otherwise) => hasFrom && !hasTo
            ? away.BetweenDates(period.Start.Fluent, period.End.Fluent)
            : (hasFrom ? away.To((T)to!) : otherwise).BetweenDates(period.Start.Fluent, period.End.Fluent);
    }

    private static IEnumerable<(DateTimeOffset At, Reading Before, Reading After)> Steps(Subject subject, string name) => subject
        .Settings.Where(setting => setting.Attribute == name).Select(setting => setting.At).Distinct()
        .Select(moment => (moment, subject.ValueOf(name, at => at < moment), subject.ValueOf(name, at => at <= moment)));
}

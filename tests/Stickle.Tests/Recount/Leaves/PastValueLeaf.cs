using System.Text.Json.Nodes;
using Stickle.Filters;

namespace Stickle.Tests.Recount.Leaves;

/// <summary>A test of the value as of a time, or of every value that was held since one.</summary>
internal sealed class PastValueLeaf : LeafKind
{
    public override int Weight => 4;

    public override Question Ask(Random random, World world)
    {
        var name = random.Pick("score", "score", "label", "flag", "when");
        var settings =
            world.Subjects.SelectMany(subject => subject.Settings).Where(setting => setting.Attribute == name).ToList();
        var seen = settings is [] ? new(world.Now, false, name, Reading.Null) : random.Pick(settings);
        var asOf = random.OneIn(2) ? null : random.Pick(Bound.Any(random, world), Bound.Of(seen.At, random));
        var span = (world.Now - random.Pick(seen.At, world.AnyInstant(random))).Duration();
        var (fluent, json, passes) = name switch
        {
            "score" => Number(asOf is null ? Filter.Number(name).HeldFor(span) : Filter.Number(name).AsOf(asOf.Fluent)),
            "label" => Text(asOf is null ? Filter.Text(name).HeldFor(span) : Filter.Text(name).AsOf(asOf.Fluent)),
            "flag" => Flag(asOf is null ? Filter.Boolean(name).HeldFor(span) : Filter.Boolean(name).AsOf(asOf.Fluent)),
            _ => Day(asOf is null ? Filter.Date(name).HeldFor(span) : Filter.Date(name).AsOf(asOf.Fluent)),
        };
        if (asOf is not null)
        {
            json["asOf"] = asOf.Json;
            return new(
                fluent,
                json,
                subject => passes(subject.ValueOf(name, at => asOf.Day is { } day ? world.DayOf(at) <= day : at <= asOf.First)));
        }

        var (since, now) = (world.Now - span, world.Now);
        json["heldFor"] = span == TimeSpan.Zero ? "0m" : Bound.Ago(span, world).Json[1..];
        return new(fluent, json, subject => subject.Settings
            .Select(setting => setting.At).Where(at => at > since && at <= now).Append(since)
            .All(moment => passes(subject.ValueOf(name, at => at <= moment))));

        (Filter, JsonObject, Func<Reading, bool>) Number(NumberValueTests target)
        {
            var check = NumberCheck.Any(random, world, subject => subject.ValueOf(name).Number);
            return (
                check.On(target),
                new() { ["number"] = name, [check.Word] = check.Json() },
                value => value.Text is null ? check.Word == "notEqualTo" : check.Passes(value.Number));
        }

        (Filter, JsonObject, Func<Reading, bool>) Text(TextTests target)
        {
            var text = seen.Value.Text ?? "pro";
            return random.Pick<(Filter, JsonObject, Func<Reading, bool>)>(
                (target.EqualTo(text), new() { ["text"] = name, ["equalTo"] = text }, value => value.Text == text),
                (target.NotIn(text), new() { ["text"] = name, ["notIn"] = new JsonArray(text) }, value => value.Text != text),
                (target.IsNull(), new() { ["text"] = name, ["is"] = "null" }, value => value.Text is null),
                (target.IsNotNull(), new() { ["text"] = name, ["is"] = "notNull" }, value => value.Text is not null));
        }

        (Filter, JsonObject, Func<Reading, bool>) Flag(BooleanTests target) =>
            random.Pick<(Filter, JsonObject, Func<Reading, bool>)>(
            (target.IsTrue(), new() { ["boolean"] = name, ["is"] = "true" }, value => value.Boolean == true),
            (target.IsNotTrue(), new() { ["boolean"] = name, ["is"] = "notTrue" }, v => v.Text is null || v.Boolean == false));

        (Filter, JsonObject, Func<Reading, bool>) Day(TimeTests target)
        {
            var day = world.AnyDay(random);
            return (
                target.IsAfter(day),
                new() { ["date"] = name, ["after"] = $"{day:O}" },
                value => (value.Instant is { } at ? world.DayOf(at) : value.Day) > day);
        }
    }
}

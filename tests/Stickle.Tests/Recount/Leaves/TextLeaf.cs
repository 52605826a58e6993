namespace Stickle.Tests.Recount.Leaves;

internal sealed class TextLeaf : LeafKind
{
    private const StringComparison AnyCase = StringComparison.OrdinalIgnoreCase;

    public override int Weight => 2;

    public override Question Ask(Random random, World world)
    {
        var name = RandomValues.AttributeFor(random, "label");
        var whole = random.Pick(world.Subjects).ValueOf(name).Text ?? random.Pick(RandomValues.Texts);
        var letters = (random.OneIn(2) ? whole.ToUpperInvariant() : whole.ToLowerInvariant()).EnumerateRunes().ToList();
        var (head, tail) = (string.Concat(letters.Take(random.Next(1, 4))), string.Concat(letters.TakeLast(random.Next(1, 4))));
        var part = random.OneIn(3) ? random.Pick("_", "%", @"\", "") : string.Concat(letters.Skip(1).Take(2));
        var target = Filter.Text(name);
        var (word, operand, fluent, passes) = random.Pick<(string, string, Filter, Func<string?, bool>)>(
            ("equalTo", whole, target.EqualTo(whole), text => text == whole),
            ("notEqualTo", whole, target.NotEqualTo(whole), text => text != whole),
            ("contains", part, target.Contains(part), text => text?.Contains(part, AnyCase) == true),
            ("beginsWith", head, target.BeginsWith(head), text => text?.StartsWith(head, AnyCase) == true),
            ("endsWith", tail, target.EndsWith(tail), text => text?.EndsWith(tail, AnyCase) == true));
        return new(fluent, new() { ["text"] = name, [word] = operand }, subject => passes(subject.ValueOf(name).Text));
    }
}

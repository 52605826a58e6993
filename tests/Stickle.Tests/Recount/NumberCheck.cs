using System.Text.Json.Nodes;
using Stickle.Filters;

namespace Stickle.Tests.Recount;

/// <summary>A random test of a number, named by its key in JSON.</summary>
internal sealed record NumberCheck(string Word, decimal Low, decimal High)
{
    /// <summary>Draws its operands from what the subjects measure, so that it divides them and often meets one exactly.</summary>
    public static NumberCheck Any(Random random, World world, Func<Subject, Ratio?> measure)
    {
        List<Ratio> seen = [0m, .. world.Subjects.Select(measure).OfType<Ratio>()];
        decimal Operand() => random.Pick(seen).Cut(random.Pick(6, 6, 9))
            + (random.OneIn(4) ? random.Pick(1m, -1m, 0.5m, 0.000001m, -0.000001m, 0.0000001m) : 0);
        var word = random.Pick(
            "equalTo", "notEqualTo", "greaterThan", "greaterThanOrEqualTo", "lessThan", "lessThanOrEqualTo", "between");
        var (one, other) = (Operand(), Operand());
        return word == "between" ? new(word, Math.Min(one, other), Math.Max(one, other)) : new(word, one, one);
    }

    public JsonNode Json() => Word == "between" ? new JsonArray(Low, High) : Low;

    public bool Passes(Ratio? number) => number is { } value && (value - Low).Sign is var sign && Word switch
    {
        "equalTo" => sign == 0,
        "notEqualTo" => sign != 0,
        "greaterThan" => sign > 0,
        "greaterThanOrEqualTo" => sign >= 0,
        "lessThan" => sign < 0,
        "lessThanOrEqualTo" => sign <= 0,
        _ => sign >= 0 && (value - High).Sign <= 0,
    };

    public T On<T>(NumberTests<T> step) => Word switch
    {
        "equalTo" => step.EqualTo(Low),
        "notEqualTo" => step.NotEqualTo(Low),
        "greaterThan" => step.GreaterThan(Low),
        "greaterThanOrEqualTo" => step.GreaterThanOrEqualTo(Low),
        "lessThan" => step.LessThan(Low),
        "lessThanOrEqualTo" => step.LessThanOrEqualTo(Low),
        _ => step.Between(Low, High),
    };

    public Filter On(DeltaFilter step) => Word switch
    {
        "equalTo" => step.EqualTo(Low),
        "notEqualTo" => step.NotEqualTo(Low),
        "greaterThan" => step.GreaterThan(Low),
        "greaterThanOrEqualTo" => step.GreaterThanOrEqualTo(Low),
        "lessThan" => step.LessThan(Low),
        "lessThanOrEqualTo" => step.LessThanOrEqualTo(Low),
        _ => step.Between(Low, High),
    };
}

using System.Text.Json;

namespace Stickle.Refine.Blueprints;

/// <summary>Checks a blueprint's form. Keys that a client keeps for itself beside the known ones are dropped.</summary>
internal static class BlueprintReader
{
    // With what a stable id wraps around it, this is within the depth to which JSON is read.
    private const int MaxNesting = 12;

    public static Blueprint Read(JsonElement json)
    {
        if (json.AsText() is { } text)
        {
            json = RefineJson.Parse(text, "blueprint");
        }

        if (json.ValueKind != JsonValueKind.Array)
        {
            throw new RefineException("blueprint", "A blueprint must be an array of criteria and conjunctions.");
        }

        var (criteria, conjunctions) = (new List<Criterion>(), new List<Conjunction>());
        foreach (var (index, item) in json.EnumerateArray().Index())
        {
            var expected = index % 2 == 0 ? "criterion" : "conjunction";
            if (item.Member("type").AsText() != expected)
            {
                throw Fault(index, "type", $"A {expected} must stand here: criteria and conjunctions take turns.");
            }

            if (index % 2 == 0)
            {
                criteria.Add(ReadCriterion(index, item));
            }
            else
            {
                conjunctions.Add(new(Depth(index, item), item.Member("word").AsText() switch
                {
                    "and" => false,
                    "or" => true,
                    _ => throw Fault(index, "word", "A conjunction's word must be 'and' or 'or'."),
                }));
            }
        }

        return criteria.Count > 0 && conjunctions.Count == criteria.Count
            ? throw Fault((2 * criteria.Count) - 1, "type", "A blueprint cannot end with a conjunction.")
            : new(criteria, conjunctions);
    }

    private static Criterion ReadCriterion(int index, JsonElement item)
    {
        var id = item.Member("condition_id").AsText() ?? throw Fault(index, "condition_id", "A criterion needs a condition_id.");
        if (item.Member("input") is not { ValueKind: JsonValueKind.Object } input)
        {
            throw Fault(index, "input", "A criterion's input must be an object.", id);
        }

        if (NestsPast(MaxNesting, input))
        {
            throw Fault(index, "input", $"An input may nest {MaxNesting} deep.", id);
        }

        try
        {
            return new(index, Depth(index, item), id, JsonSerializer.SerializeToElement(RefineJson.Canonical(input)));
        }
        catch (FormatException)
        {
            throw Fault(index, "input", "The input holds a character that is not text.", id);
        }
    }

    private static bool NestsPast(int levels, JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Object => levels == 0 || value.EnumerateObject().Any(member => NestsPast(levels - 1, member.Value)),
        JsonValueKind.Array => levels == 0 || value.EnumerateArray().Any(item => NestsPast(levels - 1, item)),
        _ => false,
    };

    private static int Depth(int index, JsonElement item) => item.Member("depth") switch
    {
        var depth when depth.IsAbsent() => 0,
        { ValueKind: JsonValueKind.Number } depth when depth.TryGetInt32(out var number) && number >= 0 => number,
        _ => throw Fault(index, "depth", "A depth must be a whole number, 0 or more."),
    };

    private static RefineException Fault(int index, string field, string message, string? conditionId = null) =>
        new([new(index, conditionId, field, message)]);
}

using System.Text.Json;
using System.Text.Json.Nodes;

namespace Stickle.Refine.Blueprints;

/// <param name="Index">Its position in the blueprint, counting conjunctions.</param>
/// <param name="Depth">Its indentation. Only the depths of conjunctions decide the meaning.</param>
/// <param name="ConditionId">The condition that the user chose.</param>
/// <param name="Input">An object whose keys are in order.</param>
internal sealed record Criterion(int Index, int Depth, string ConditionId, JsonElement Input)
{
    public JsonObject ToJson() => new()
    {
        ["type"] = "criterion",
        ["depth"] = Depth,
        ["condition_id"] = ConditionId,
        ["input"] = JsonObject.Create(Input),
    };
}

internal sealed record Conjunction(int Depth, bool IsOr)
{
    public string Word => IsOr ? "or" : "and";

    public JsonObject ToJson() => new() { ["type"] = "conjunction", ["word"] = Word, ["depth"] = Depth };
}

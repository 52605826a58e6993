using Stickle.Facts;

namespace Stickle.Filters.Json;

internal static class SampleJson
{
    public static SampleNode Read(JsonPart target, JsonMembers members)
    {
        members.Allow("sample", "percent");
        var (salt, percent) = (target.Name("A salt", FactRules.MaxNameLength), members.Required("percent"));
        var number = percent.Number();
        return percent.Checked(() => new SampleNode(salt, number));
    }
}

using System.Text;
using System.Text.Json;
using Stickle.Facts;
using Stickle.Refine.Blueprints;

namespace Stickle.Refine.Stabilizing;

/// <summary>A state names a registered filter and holds a blueprint. Whoever sent its id may have written it.</summary>
internal sealed class StableIds(RefineContext context, IEnumerable<IStabilizer> stabilizers)
{
    public static string StateOf(string filter, Blueprint blueprint) =>
        $$"""{"filter":{{JsonSerializer.Serialize(filter)}},"blueprint":{{blueprint.ToJson()}}}""";

    public IStabilizer Named(string name) =>
        stabilizers.LastOrDefault(stabilizer => string.Equals(stabilizer.Name, name, StringComparison.OrdinalIgnoreCase))
        ?? throw new Filters.FilterSetupException(
            $"There is no stabilizer '{name}'. There are: {string.Join(", ", stabilizers.Select(known => known.Name))}.");

    public Task<string> WriteAsync(string stabilizer, string filter, Blueprint blueprint, CancellationToken cancellationToken) =>
        Named(stabilizer).ToStableIdAsync(StateOf(filter, blueprint), cancellationToken);

    /// <exception cref="RefineException">The id is damaged, unknown or too large.</exception>
    public async Task<(string Filter, Blueprint Blueprint)> ReadAsync(string id, CancellationToken cancellationToken)
    {
        var limit = context.Options.MaxBytes;
        if (id.Length > 2L * limit)
        {
            throw TooLarge(context);
        }

        foreach (var stabilizer in StoredText.IsClean(id) ? stabilizers : [])
        {
            if (await stabilizer.FromStableIdAsync(id, cancellationToken) is { } state)
            {
                var json =
                    Encoding.UTF8.GetByteCount(state) > limit ? throw TooLarge(context) : RefineJson.Parse(state, "stable_id");
                return (json.Member("filter").AsText() ?? throw Damaged(), BlueprintReader.Read(json.Member("blueprint")));
            }
        }

        throw Damaged();

        RefineException Damaged() => new("stable_id", context.Localize("This link to a filter is damaged, or has expired."));
    }

    public static RefineException TooLarge(RefineContext context) =>
        new("stable_id", context.Localize("A filter may take {0} bytes.", context.Options.MaxBytes));
}

using System.Text.Json;
using System.Text.Json.Nodes;

namespace Stickle.Hybridly;

/// <summary>A declared sort.</summary>
public sealed class SortRefiner<T> : Labelled<SortRefiner<T>>
{
    internal SortRefiner(string name, Func<IQueryable<T>, SortDirection, IQueryable<T>> apply)
        : base(name) => Apply = apply;

    internal Func<IQueryable<T>, SortDirection, IQueryable<T>> Apply { get; }

    internal SortDirection? DefaultDirection { get; private set; }

    /// <summary>Applies this sort when the request names none.</summary>
    public SortRefiner<T> Default(SortDirection direction = SortDirection.Ascending)
    {
        DefaultDirection = direction;
        return this;
    }

    internal SortDirection? DirectionIn(string? parameter) =>
        parameter == Name ? SortDirection.Ascending : parameter == "-" + Name ? SortDirection.Descending : null;

    internal JsonObject Describe(SortDirection? direction, JsonSerializerOptions json)
    {
        var state = Describe(json);
        state["is_active"] = direction is not null;
        state["direction"] = Word(direction);
        state["default"] = Word(DefaultDirection);
        state["asc"] = Name;
        state["desc"] = "-" + Name;

        // Up, down, then off. The default sort is never off, so it goes up again.
        state["next"] =
            direction == SortDirection.Ascending ? "-" + Name : direction is null || DefaultDirection is not null ? Name : null;
        state["hidden"] = false;
        return state;
    }

    private static string? Word(SortDirection? direction) =>
        direction switch { SortDirection.Ascending => "asc", SortDirection.Descending => "desc", _ => null };
}

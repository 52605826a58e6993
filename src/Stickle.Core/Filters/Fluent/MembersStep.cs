namespace Stickle.Filters;

/// <summary>The members who match a filter, waiting for how many there must be.</summary>
public sealed class MembersStep
{
    private readonly string? _model;
    private readonly FilterNode _filter;

    internal MembersStep(string? model, FilterNode filter) => (_model, _filter) = (model, filter);

    /// <summary>At least one member matches.</summary>
    public Filter Any() => new(new MembersNode(_model, _filter, Quantifier.Any));

    /// <summary>No member fails to match. As in LINQ, that is true of a group with no members.</summary>
    public Filter All() => new(new MembersNode(_model, _filter, Quantifier.All));

    /// <summary>No member matches, which is true of a group with no members.</summary>
    public Filter None() => new(new MembersNode(_model, _filter, Quantifier.None));

    /// <summary>This many members match, or more.</summary>
    public Filter AtLeast(int count) => count >= 1
        ? new(new MembersNode(_model, _filter, Quantifier.AtLeast, count))
        : throw new StickleInputException(FormattableString.Invariant($"AtLeast needs 1 or more, but got {count}."));
}

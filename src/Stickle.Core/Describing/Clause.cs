using Stickle.Filters;

namespace Stickle.Describing;

/// <summary>Part of a sentence. One that joins several needs brackets inside another.</summary>
internal readonly record struct Clause(string Text, bool IsCompound = false)
{
    public string Bracketed => IsCompound ? $"({Text})" : Text;

    public static implicit operator Clause(string text) => new(text);

    public static Clause Not(Clause clause) => $"it is not true that {clause.Bracketed}";

    public static Clause Join(Junction junction, IEnumerable<Clause> clauses) => (clauses.ToList(), junction) switch
    {
        ([], Junction.All) => "everyone matches",
        ([], _) => "no one matches",
        ([var only], _) => only,
        var (parts, _) => new(
            string.Join(junction == Junction.All ? ", and " : ", or ", parts.Select(part => part.Bracketed)), IsCompound: true),
    };
}

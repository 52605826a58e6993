using System.Reflection;

namespace Stickle.Hybridly;

/// <summary>Chooses how a table is paged. It is an attribute so that the table's TypeScript type can follow it.</summary>
/// <param name="kind">The kind of pages.</param>
[AttributeUsage(AttributeTargets.Class)]
public sealed class PaginationAttribute(PaginationKind kind) : Attribute
{
    /// <summary>The kind of pages.</summary>
    public PaginationKind Kind => kind;

    internal static PaginationKind Of(Type table) => table.GetCustomAttribute<PaginationAttribute>()?.Kind ?? default;
}

/// <summary>The kinds of pages.</summary>
public enum PaginationKind
{
    /// <summary>Numbered, with a count of the records. The default.</summary>
    LengthAware,

    /// <summary>Numbered, without a count.</summary>
    Simple,

    /// <summary>By position, so that no record is skipped or repeated when others come and go.</summary>
    Cursor,
}

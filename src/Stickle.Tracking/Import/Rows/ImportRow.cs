using Stickle.Time;

namespace Stickle.Import;

/// <summary>A row that has passed every check, so that storing it cannot be refused.</summary>
/// <param name="Subject">The key in its stored form.</param>
/// <param name="At">The row's time, or the default in a file that has no time column.</param>
/// <param name="Content">A hash of what the row says, however it is spelled.</param>
/// <param name="Line">Where the row starts.</param>
/// <param name="Event">Null if the row records no event.</param>
/// <param name="Value">The event's value.</param>
/// <param name="Properties">The event's properties, as a JSON object.</param>
/// <param name="Attributes">In the order of <see cref="ColumnRoles.Attributes"/>; null for an empty cell.</param>
/// <param name="Group">The key of the subject's group.</param>
internal sealed record ImportRow(
    object Subject,
    Instant At,
    UInt128 Content,
    long Line,
    string? Event,
    decimal? Value,
    string? Properties,
    string?[] Attributes,
    string? Group);

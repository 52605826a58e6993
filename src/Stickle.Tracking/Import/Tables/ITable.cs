namespace Stickle.Import;

/// <summary>A file as rows of cells, which can be read more than once.</summary>
internal interface ITable
{
    /// <summary>Complete once the rows have been read through: a JSON file adds columns as their keys appear.</summary>
    IReadOnlyList<Column> Columns { get; }

    /// <summary>Null for JSON.</summary>
    char? Delimiter { get; }

    /// <summary>The rows of the UTF-8 text. A row's cells are valid until the next row is read.</summary>
    IEnumerable<TableRow> Read(Stream text);
}

/// <param name="Line">Where the row starts.</param>
/// <param name="Cells">By column. There may be more cells than columns; those are empty.</param>
/// <param name="Fault">Why the row could not be split into cells.</param>
internal readonly record struct TableRow(long Line, Cell[] Cells, string? Fault = null);

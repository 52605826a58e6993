using System.Data.Common;

namespace Stickle.Storage;

internal static class RowExtensions
{
    public static string? TextOrNull(this DbDataReader row, int ordinal) => row.IsDBNull(ordinal) ? null : row.GetString(ordinal);
}

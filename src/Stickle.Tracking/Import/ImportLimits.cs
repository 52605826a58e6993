namespace Stickle.Import;

/// <summary>The limits that docs/import.md states.</summary>
internal static class ImportLimits
{
    public const int RowBytes = 1024 * 1024;
    public const int Columns = 1000;

    public static StickleInputException RowTooLong(long line) => new(
        $"The row that starts on line {line} is longer than the limit of 1 MiB. Look there for a quote that is never closed.");

    public static StickleInputException TooManyColumns(long line) => new(
        $"Line {line} takes the file past the limit of {Columns} columns. Remove the columns that you do not need.");
}

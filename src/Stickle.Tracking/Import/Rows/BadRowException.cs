using Stickle.Facts;

namespace Stickle.Import;

/// <summary>A fault of one row, which --skip-invalid may pass over. It never leaves the import.</summary>
internal sealed class BadRowException : Exception
{
    public BadRowException(long line, string reason)
        : base($"Line {line}: {reason}")
    {
    }

    public BadRowException(long line, Column column, string? value, string reason)
        : base($"Line {line}, column '{column.Name}'{(value is null ? "" : $", value {StoredText.Quote(value)}")}: {reason}")
    {
    }

    /// <summary>Applies one of the engine's rules, and says where in the file a refusal belongs.</summary>
    public static TResult Check<T, TResult>(Func<T, TResult> rule, T input, long line, Column column, string? value)
    {
        try
        {
            return rule(input);
        }
        catch (StickleInputException refusal)
        {
            throw new BadRowException(line, column, value, refusal.Message);
        }
    }
}

using Stickle.Facts;

namespace Stickle.Filters;

/// <summary>Whether a value is in a list, or is not.</summary>
internal abstract record ListTest(bool IsIn) : ValueTest
{
    public const int MaxValues = 10_000;

    protected static List<T> Limited<T>(IEnumerable<T> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        var list = values.Take(MaxValues + 1).ToList();
        return list.Count <= MaxValues ? list : throw new StickleInputException($"A list may have {MaxValues} values.");
    }
}

internal sealed record TextListTest(bool IsIn, IReadOnlyList<string> Values) : ListTest(IsIn)
{
    public static TextListTest Of(IEnumerable<string> texts, bool isIn) => new(
        isIn,
        Limited(texts).ConvertAll(text => StoredText.Clean(
            text ?? throw new StickleInputException("A list cannot hold null. Test for a missing value with IsNull."))));
}

internal sealed record NumberListTest(bool IsIn, IReadOnlyList<decimal> Values) : ListTest(IsIn)
{
    public static NumberListTest Of(IEnumerable<decimal> numbers, bool isIn) => new(isIn, Limited(numbers));
}

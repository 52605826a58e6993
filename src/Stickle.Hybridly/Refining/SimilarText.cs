using System.Linq.Expressions;
using System.Text;
using System.Text.RegularExpressions;

namespace Stickle.Hybridly;

/// <summary>
/// Finds text in either case. SQLite's LIKE folds only ASCII and PostgreSQL's ILIKE follows the database's locale, so the cases
/// of each letter are spelled out in a regular expression, which EF Core translates for both.
/// </summary>
internal static class SimilarText
{
    private static readonly Func<string, string, bool> IsMatch = Regex.IsMatch;

    // No character above this range has a case.
    private static readonly ILookup<Rune, Rune> OtherCases = Enumerable.Range(0, 0x20000).Where(Rune.IsValid)
        .Select(value => new Rune(value)).Where(rune => Fold(rune) != rune).ToLookup(Fold);

    public static Expression<Func<T, bool>> Test<T>(Expression<Func<T, string?>> property, string text, Similarity mode)
    {
        var pattern = string.Concat(text.EnumerateRunes().Select(AnyCase));

        // In .NET, which SQLite calls, $ also matches before a final line break.
        pattern = mode switch
        {
            Similarity.BeginsWith =>
            "^" + pattern,
            Similarity.EndsWith => pattern + @"$(?!\n)",
            _ => pattern
        };
        return Expression.Lambda<Func<T, bool>>(
            Expression.AndAlso(
                Expression.NotEqual(property.Body, Expression.Constant(null, typeof(string))),
                Expression.Call(IsMatch.Method, property.Body, Queries.Parameter(pattern, typeof(string)))),
            property.Parameters);
    }

    private static Rune Fold(Rune rune) => Rune.ToLowerInvariant(Rune.ToUpperInvariant(rune));

    private static string AnyCase(Rune rune)
    {
        var folded = Fold(rune);
        return !OtherCases.Contains(
            folded) ? (rune.IsAscii && @"\^$.|?*+()[]{}".Contains((char)rune.Value) ? $@"\{rune}" : $"{rune}")
            : folded.IsBmp ? $"[{folded}{string.Concat(OtherCases[folded])}]"
            : $"(?:{folded}|{string.Join('|', OtherCases[folded])})";
    }
}

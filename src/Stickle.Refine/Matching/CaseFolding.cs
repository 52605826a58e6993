using System.Text;
using Stickle.Facts;

namespace Stickle.Refine.Matching;

/// <summary>
/// Folds case where the database knows no Unicode, as PostgreSQL does not under the C locale. To find a text in a column, only
/// the few letters that fold to one of its own need replacing.
/// </summary>
internal static class CaseFolding
{
    private const int LastCasedPlane = 0x1FFFF;

    private static readonly ILookup<string, string> Unfolded = Enumerable.Range(1, LastCasedPlane)
        .Where(Rune.IsValid)
        .Select(code => new Rune(code))
        .Where(rune => Rune.ToUpperInvariant(rune) != rune || Rune.ToLowerInvariant(rune) != rune || rune.Value == 'İ')
        .Select(rune => rune.ToString())
        .Where(letter => StoredText.Fold(letter) != letter)
        .ToLookup(StoredText.Fold);

    /// <summary>The letters to replace and their replacements, in step. What folds to "ss" is replaced by ß.</summary>
    public static (string From, string To) For(string folded)
    {
        var pairs = folded.EnumerateRunes().Distinct()
            .SelectMany(rune => Unfolded[rune.ToString()].Select(from => (From: from, To: rune.ToString())))
            .Concat(Unfolded["ss"].Select(from => (From: from, To: "ß")))
            .ToList();
        return (string.Concat(pairs.Select(pair => pair.From)), string.Concat(pairs.Select(pair => pair.To)));
    }
}

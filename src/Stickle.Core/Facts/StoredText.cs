using System.Text;

namespace Stickle.Facts;

/// <summary>The forms of text that both databases store and compare alike.</summary>
internal static class StoredText
{
    /// <summary>Whether the text has no NUL and no lone surrogate, neither of which PostgreSQL can hold.</summary>
    public static bool IsClean(string text) => Clean(text) == text;

    /// <summary>Replaces each NUL and lone surrogate with U+FFFD.</summary>
    public static string Clean(string text)
    {
        var paired = text.AsSpan().ContainsAnyInRange('\uD800', '\uDFFF')
            ? Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text))
            : text;
        return paired.Replace('\0', '\uFFFD');
    }

    /// <summary>
    /// Removes differences of case. Going through upper case unites letters with two lower-case forms (σ and ς);
    /// the invariant culture leaves İ and ß as they are, so they are spelled out.
    /// </summary>
    public static string Fold(string text) => text.ToUpperInvariant().ToLowerInvariant()
        .Replace('İ', 'i')
        .Replace("ß", "ss", StringComparison.Ordinal);

    /// <summary>Orders text by code point, as both databases order its UTF-8 bytes. Null comes first.</summary>
    public static int Compare(string? left, string? right) => left is null || right is null
        ? (left is null ? 0 : 1) - (right is null ? 0 : 1)
        : Encoding.UTF8.GetBytes(left).AsSpan().SequenceCompareTo(Encoding.UTF8.GetBytes(right));

    /// <summary>Users' text, made short and harmless for a message.</summary>
    public static string Quote(string text)
    {
        var shown = Clean(text.Length > 80 ? text[..80] + "…" : text);
        return $"'{string.Concat(shown.Select(c => char.IsControl(c) ? '\uFFFD' : c))}'";
    }
}

using System.Text;

namespace Stickle.Import;

/// <summary>One value of a row. The default is an empty cell.</summary>
internal readonly record struct Cell(string? Text, CellKind Kind)
{
    public static Cell Of(string text, CellKind kind = CellKind.Untyped) => Trim(text) is { Length: > 0 } trimmed
        ? new Cell(trimmed, kind)
        : default;

    /// <summary>The same text whichever system wrote its accents and line ends.</summary>
    public static string Normalize(string text)
    {
        text = text.Contains('\r', StringComparison.Ordinal) ? text.Replace("\r\n", "\n").Replace('\r', '\n') : text;
        try
        {
            return Ascii.IsValid(text) ? text : text.Normalize();
        }
        catch (ArgumentException)
        {
            // A noncharacter such as U+FFFE has no normal form.
            return text;
        }
    }

    /// <summary>Replaces the full-width digits and signs that East Asian keyboards type.</summary>
    public static string Narrow(string text) => text.AsSpan().ContainsAnyInRange('！', '～')
        ? string.Concat(text.Select(c => c is >= '！' and <= '～' ? (char)(c - '！' + '!') : c))
        : text;

    private static string Trim(string text)
    {
        var (start, end) = (0, text.Length);
        while (start < end && IsPadding(text[start]))
        {
            start++;
        }

        while (start < end && IsPadding(text[end - 1]))
        {
            end--;
        }

        return text[start..end];
    }

    // Fixed-width exports pad with NUL, DOS files end with Ctrl-Z, and joined files keep their byte-order marks.
    private static bool IsPadding(char c) => char.IsWhiteSpace(c) || c is '\0' or '\u001A' or '\uFEFF';
}

internal enum CellKind : byte
{
    /// <summary>From CSV, where only the spelling shows the type.</summary>
    Untyped,
    JsonString,
    JsonNumber,
    JsonBoolean,

    /// <summary>An object or an array, as JSON.</summary>
    JsonTree,
}

using System.Text.RegularExpressions;

namespace Stickle.Facts;

/// <summary>Keeps users' text from running as a formula when a spreadsheet opens it.</summary>
internal static partial class SpreadsheetText
{
    /// <summary>The text, behind an apostrophe if it could start a formula. A negative number stays a number.</summary>
    public static string Guard(string text) => NeedsGuard(text) ? "'" + text : text;

    /// <summary>The exact inverse of <see cref="Guard"/>.</summary>
    public static string Unguard(string text) => text is ['\'', .. var rest] && NeedsGuard(rest) ? rest : text;

    private static bool NeedsGuard(string text) => FormulaStart().IsMatch(text) && !NegativeNumber().IsMatch(text);

    // Some spreadsheets trim a cell first, and those set to an East Asian language also take the full-width signs.
    // Text that only looks guarded is guarded too, so that it can be told apart.
    [GeneratedRegex(@"^'*(?:[\t\r\n]|\s*[-=+@\uFF0D\uFF1D\uFF0B\uFF20])")]
    private static partial Regex FormulaStart();

    [GeneratedRegex(@"^-(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?\z")]
    private static partial Regex NegativeNumber();
}

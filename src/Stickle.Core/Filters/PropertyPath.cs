using System.Text.RegularExpressions;
using Stickle.Facts;

namespace Stickle.Filters;

/// <summary>The way to a property: keys with dots between them. A backslash makes a dot or a backslash part of a key.</summary>
internal static partial class PropertyPath
{
    public static string Checked(string path)
    {
        path = StoredText.Clean(FactRules.Name(path, "A property path", FactRules.MaxNameLength));
        Keys(path);
        return path;
    }

    public static string[] Keys(string path) => Shape().Match(path) is { Success: true } match
        ? [.. match.Groups["key"].Captures.Select(key => Escape().Replace(key.Value, "$1"))]
        : throw new StickleInputException(
            $@"{StoredText.Quote(path)} is not a property path. Put one dot between keys, and write \. and \\ within a key.");

    [GeneratedRegex(@"^(?<key>(?:[^.\\]|\\[.\\])+)(?:\.(?<key>(?:[^.\\]|\\[.\\])+))*\z")]
    private static partial Regex Shape();

    [GeneratedRegex(@"\\(.)")]
    private static partial Regex Escape();
}

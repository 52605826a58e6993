using System.Text.RegularExpressions;

namespace Stickle.Cli.Shell;

/// <summary>A message may quote an argument that was given in the wrong place, and that may be a connection string.</summary>
internal static partial class Passwords
{
    public static string Hide(string message) => InSetting().Replace(InUrl().Replace(message, "***"), "***");

    // A URL that was taken for a path has lost one of its slashes.
    [GeneratedRegex(@"(?<=[a-z]:[/\\]{1,2}[^\s:/\\]*:).*(?=@)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex InUrl();

    // To the end of the line, since where a password ends depends on quoting that may itself be the mistake.
    [GeneratedRegex(@"(?<=(?:password|pwd|psw)\s*=).*", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex InSetting();
}

using System.Globalization;

namespace Stickle.Cli.Shell;

internal static class Wording
{
    /// <summary>"1 row", "2 rows". The digits are not grouped, so that a script can read them.</summary>
    public static string Count(long number, string noun) =>
        string.Create(CultureInfo.InvariantCulture, $"{number} {noun}{(number == 1 ? "" : "s")}");

    public static string Of(SegmentExport export) => string.Create(
        CultureInfo.InvariantCulture,
        $"{export.Name} ({export.Model}): {Count(export.Members, "member")}, {export.Entered} entered, {export.Exited} exited");
}

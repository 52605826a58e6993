using System.CommandLine;
using System.Text;
using System.Text.Unicode;
using Stickle.Cli.Shell;
using Stickle.Filters.Json;

namespace Stickle.Cli.Commands;

/// <summary><c>--filter JSON|@FILE</c></summary>
internal sealed class FilterOption : Option<string>
{
    // UTF-32 is the longest that the longest filter can be.
    private const int MaxBytes = 4 * (FilterReader.MaxLength + 1);

    public FilterOption()
        : base("--filter") =>
        (HelpName, Description, Required) = ("JSON|@FILE", "A filter as JSON, or @ and a file that holds one", true);

    public Filter Read(ParseResult given, Terminal terminal) => given.GetRequiredValue(this) switch
    {
        ['@', .. var path] => Filter.FromJson(ReadFile(terminal.PathOf(path))),
        var json when json.Contains('"', StringComparison.Ordinal) || json.Trim() is "{}" => Filter.FromJson(json),
        _ => throw new StickleInputException(
            "The filter is not valid JSON: it has no double quotes. If the shell removed them, "
                + "or if this is the name of a file, use --filter @FILE."),
    };

    private static string ReadFile(string path)
    {
        var bytes = new byte[MaxBytes + 1];
        int length;
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            length = file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new StickleInputException($"Cannot read the filter file. {error.Message}", error);
        }

        if (length > MaxBytes)
        {
            throw new StickleInputException(
                $"{path} is too long for a filter, which may have {FilterReader.MaxLength} characters.");
        }

        using var reader = new StreamReader(new MemoryStream(bytes, 0, length), WithoutMark(bytes.AsSpan(0, length)));
        return reader.ReadToEnd();
    }

    /// <summary>
    /// The encoding if there is no byte-order mark. JSON starts with an ASCII character, which gives UTF-16 away.
    /// </summary>
    private static Encoding WithoutMark(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [not 0, 0, ..] => Encoding.Unicode,
        [0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
    };
}

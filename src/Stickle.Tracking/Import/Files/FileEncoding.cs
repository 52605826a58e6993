using System.Buffers;
using System.Text;

namespace Stickle.Import;

/// <summary>How a file's bytes become text.</summary>
internal sealed record FileEncoding(Encoding Encoding, int MarkLength = 0, bool IsValidUtf8 = false, string? Note = null)
{
    private static readonly SearchValues<byte> Controls =
        SearchValues.Create(1, 2, 3, 4, 5, 6, 7, 8, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25);

    public static FileEncoding Detect(ImportFile file, string? name)
    {
        var named = name is null ? null : Named(name);
        var buffer = new byte[4096];
        var head = buffer.AsSpan(0, file.ReadBytes().ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false));
        RefuseOtherFormats(head);
        var marked = head switch
        {
            [0xEF, 0xBB, 0xBF, ..] => new FileEncoding(Encoding.UTF8, 3),
            [0xFF, 0xFE, 0, 0, ..] => new FileEncoding(Encoding.UTF32, 4),
            [0, 0, 0xFE, 0xFF, ..] => new FileEncoding(new UTF32Encoding(bigEndian: true, byteOrderMark: false), 4),
            [0xFF, 0xFE, ..] => new FileEncoding(Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => new FileEncoding(Encoding.BigEndianUnicode, 2),
            _ => null,
        };
        if (marked is not null && (marked.MarkLength != 3 || named is not null))
        {
            return marked;
        }

        // The header alone gives it away where the rows are mostly in another script.
        if ((named ?? UnmarkedUtf16(head) ?? (head.Length > 64 ? UnmarkedUtf16(head[..64]) : null)) is { } known)
        {
            return new FileEncoding(known);
        }

        if (head.CountAny(Controls) > 4 + (head.Length / 50))
        {
            throw new StickleInputException("The file is not text. Import reads CSV and JSON Lines, plain or gzipped.");
        }

        return FromCensus(ByteCensus.Take(file.ReadBytes()), marked?.MarkLength ?? 0);
    }

    private static FileEncoding FromCensus(ByteCensus census, int markLength)
    {
        if (census.Invalid == 0)
        {
            return new FileEncoding(Encoding.UTF8, markLength, IsValidUtf8: true);
        }

        // Western text is now and then valid UTF-8 by accident, but it seldom has three accented letters in a row.
        var mixed = census.MultiByte * 100 >= census.Invalid;
        if (markLength == 0 && census.InLongRuns * 3 > census.High && census.MultiByte < census.Invalid)
        {
            throw new StickleInputException(
                $"Line {census.FirstInvalidLine} is neither UTF-8 nor Windows-1252 text. Save the file as UTF-8, or name its " +
                "encoding, as in --encoding windows-1251, shift_jis or gbk.");
        }

        return mixed
            ? throw new StickleInputException(
                $"Line {census.FirstInvalidLine} is not UTF-8, but other text in the file is. Correct the line, or choose one " +
                "encoding for all of it with --encoding utf-8 or --encoding windows-1252.")
            : new FileEncoding(Named("windows-1252"), markLength, Note:
                $"Line {census.FirstInvalidLine} is not UTF-8, so the file was read as Windows-1252; --encoding names another.");
    }

    // Digits, delimiters and line ends all have a zero high byte, which puts the zeros on one side.
    private static Encoding? UnmarkedUtf16(ReadOnlySpan<byte> head)
    {
        Span<int> zeros = [0, 0];
        for (var i = 0; i < head.Length; i++)
        {
            zeros[i % 2] += head[i] == 0 ? 1 : 0;
        }

        var threshold = head.Length / 10;
        return zeros[1] > threshold && zeros[1] > zeros[0] * 4 ? Encoding.Unicode
            : zeros[0] > threshold && zeros[0] > zeros[1] * 4 ? Encoding.BigEndianUnicode
            : null;
    }

    private static void RefuseOtherFormats(ReadOnlySpan<byte> head)
    {
        var advice = head switch
        {
            [0x50, 0x4B, 3, 4, ..] => "an Excel workbook or a zip archive. Save the sheet as CSV, or unpack the archive",
            [0xD0, 0xCF, 0x11, 0xE0, ..] => "an Excel workbook. Save the sheet as CSV",
            [0x28, 0xB5, 0x2F, 0xFD, ..] or [0xFD, 0x37, 0x7A, 0x58, 0x5A, ..] or [0x42, 0x5A, 0x68, _, 0x31, 0x41, ..] =>
                "compressed with something other than gzip. Unpack it first",
            _ when head.StartsWith("PAR1\u0015"u8) => "Parquet. Export it as CSV or JSON Lines",
            _ when head.StartsWith("SQLite format 3\0"u8) => "a SQLite database. Export its table as CSV",
            _ => null,
        };
        if (advice is not null)
        {
            throw new StickleInputException($"The file is {advice}.");
        }
    }

    private static Encoding Named(string name)
    {
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception e) when (e is ArgumentException or NotSupportedException)
        {
            throw new StickleInputException($"--encoding {name} is not known. Use a name such as utf-8 or windows-1251.");
        }
    }
}

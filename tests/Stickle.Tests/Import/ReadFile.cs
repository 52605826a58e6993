using System.Globalization;
using System.IO.Compression;
using System.Text;
using Stickle.Import;

namespace Stickle.Tests.Import;

/// <summary>What the reader made of a file, with no database involved.</summary>
internal sealed record ReadFile(IReadOnlyList<ImportRow> Rows, ImportReport Report)
{
    /// <summary>Each row as "subject time event value properties attributes group", without the parts that it lacks.</summary>
    public string[] Lines => [.. Rows.Select(row => string.Join(' ', new[]
    {
        Convert.ToString(row.Subject, CultureInfo.InvariantCulture),
        Report.Columns.Time is null ? null : row.At.ToString(),
        row.Event,
        row.Value is { } value ? NumberText.Canonical(value) : null,
        row.Properties,
        row.Attributes.Length == 0 ? null : $"[{string.Join('|', row.Attributes)}]",
        row.Group,
    }.OfType<string>()))];

    public static Task<ReadFile> OfAsync(string text, ImportOptions? options = null) =>
        OfAsync(Encoding.UTF8.GetBytes(text), options);

    public static async Task<ReadFile> OfAsync(byte[] bytes, ImportOptions? options = null)
    {
        options ??= new();
        using var file = await ImportFile.CopyAsync(new MemoryStream(bytes), CancellationToken.None);
        var reader = ImportReader.Survey(file, options, new("user", key => key, options.TimeZone ?? TimeZoneInfo.Utc), null);
        return new([.. reader.ReadRows()], reader.Report);
    }

    public static Task<string> RefusalAsync(string text, ImportOptions? options = null) =>
        RefusalAsync(Encoding.UTF8.GetBytes(text), options);

    public static async Task<string> RefusalAsync(byte[] bytes, ImportOptions? options = null) =>
        (await Assert.ThrowsAsync<StickleInputException>(() => OfAsync(bytes, options))).Message;

    public static byte[] Gzip(byte[] bytes)
    {
        using var output = new MemoryStream();
        using (var gzip = new GZipStream(output, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        return output.ToArray();
    }
}

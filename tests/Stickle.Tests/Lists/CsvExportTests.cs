using System.Text;
using Stickle.Tests.Segments;
using static Stickle.Tests.TestApp;

namespace Stickle.Tests.Lists;

public class CsvExportTests
{
    [Theory, OnBoth]
    public async Task A_segment_and_a_query_stream_as_CSV_in_which_no_text_is_a_formula(Db db)
    {
        await using var app = await StartAsync(db, users: 1200);
        var (reader, users, note) = (app.Get<ISegmentReader>(), app.Db.Users, new string('é', 16_000));
        await app.Tracker.SetAttributeAsync(U(1), "=note", "=HYPERLINK(\"x\")");
        await app.Tracker.SetAttributeAsync(U(1), "balance", -12.5m);
        await app.Tracker.SetAttributeAsync(U(2), "balance", "-1+2");
        await app.Tracker.SetAttributeAsync(U(700), "=note", note);
        await app.SaveAsync("All", Filter.All());
        await app.Exporter.ExportAllAsync();
        var segment = (await reader.FindAsync("user", "All"))!;
        string Cells(int id) =>
            id switch { 1 => "\"'=HYPERLINK(\"\"x\"\")\",-12.5", 2 => ",'-1+2", 700 => $"{note},", _ => "," };
        using var response = new ResponseBody();

        await reader.WriteCsvAsync(segment, response);
        await users.Where(user => user.Plan == "free").OrderByDescending(user => user.Id).WriteStickleCsvAsync(response);

        string[] expected =
        [
            "\uFEFFkey,entered_at,'=note,balance",
            .. Enumerable.Range(1, 1200).Select(id => $"{id},2026-06-15T12:00:00Z,{Cells(id)}"),
            "\uFEFFkey,'=note,balance",
            .. Enumerable.Range(1, 1200).Reverse().Select(id => $"{id},{Cells(id)}"),
            "",
        ];
        Assert.Equal(expected, Encoding.UTF8.GetString([.. response.Writes.SelectMany(bytes => bytes)]).Split("\r\n"));
    }

    /// <summary>Like the body of an HTTP response, it takes only asynchronous writes.</summary>
    private sealed class ResponseBody : MemoryStream
    {
        public List<byte[]> Writes { get; } = [];

        public override bool CanSeek => false;

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        public override void Flush() => throw new NotSupportedException();

        public override Task FlushAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
        {
            Writes.Add(buffer.ToArray());
            return default;
        }
    }
}

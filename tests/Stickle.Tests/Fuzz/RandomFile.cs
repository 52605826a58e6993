using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Stickle.Import;
using Stickle.Tests.Import;
using Stickle.Tests.Recount;

namespace Stickle.Tests.Fuzz;

/// <summary>A small export in a random dialect, with one row spoiled, and now and then its bytes as well.</summary>
/// <param name="Bytes">The file.</param>
/// <param name="Options">What it is imported with.</param>
/// <param name="Intact">The keys of the rows that an import must keep, if it takes the file at all.</param>
internal sealed record RandomFile(byte[] Bytes, ImportOptions Options, long[] Intact)
{
    private static readonly string[] Header = ["user_id", "timestamp", "event", "amount", "plan", "note"];

    private static readonly string[] Times =
    [
        "2026-03-25", "2026-03-25 12:00", "2026-03-25T12:00:00.123+01:00", "20260325", "20260325T123015Z", "1774400000", "46106.5",
        "1774400000000", "25/3/2026 12:00", "3/25/26 1:10 PM", "25.03.2026", "March 25th, 2026", "Wed, 25 Mar 2026 12:00:00 GMT",
    ];

    private static readonly string[] Amounts = ["12", "1,234.50", "1.234,50", "1 234,5", "$12", "12 €", "(12.50)", "1.2E+3"];

    public static RandomFile Make(Random random)
    {
        var (time, amount, note) = (random.Pick(Times), random.Pick(Amounts), random.Pick("Köln", "a, \"b\"\nc", "7", "true", ""));
        var rows = Enumerable.Range(1, 5).Select(key => new[] { $"{key}", time, "buy", amount, "pro", note }).ToList();
        var spoiled = random.Next(rows.Count);
        for (var changes = random.Pick(1, 1, 2); changes > 0; changes--)
        {
            var column = random.Next(Header.Length);
            rows[spoiled][column] = random.Next(5) switch
            {
                0 => random.Pick(Edges.Numbers),
                1 => random.Pick(random.Pick(Edges.Times, Times, Amounts)),
                2 => Regex.Unescape(Edges.Text(random)),
                3 => Regex.Replace(rows[spoiled][column], @"\d+", run => random.OneIn(2) ? random.Pick(Edges.Numbers) : run.Value),
                _ => ByteMutator.Mutate(random, rows[spoiled][column]),
            };
        }

        var text = random.OneIn(3) ? Json(random, rows, spoiled) : Csv(random, rows);
        var encoding = random.Pick(Encoding.UTF8, Encoding.UTF8, Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode);
        byte[] bytes = [.. random.OneIn(2) ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)];
        var (isBroken, isZipped) = (random.OneIn(3), random.OneIn(6));
        bytes = isBroken ? ByteMutator.Mutate(random, bytes) : bytes;
        bytes = !isZipped ? bytes : random.OneIn(2) ? ByteMutator.Mutate(random, ReadFile.Gzip(bytes)) : ReadFile.Gzip(bytes);
        var options = new ImportOptions
        {
            SkipInvalid = !random.OneIn(4),
            Attributes = random.OneIn(3) ? [random.Pick("plan", "note")] : [],
            DateOrder = random.OneIn(4) ? time.StartsWith('3') ? DateOrder.Mdy : DateOrder.Dmy : null,
            TimeZone = random.OneIn(3) ? TimeZoneInfo.FindSystemTimeZoneById("America/New_York") : null,
        };
        return new(bytes, options, isBroken ? [] : [.. Enumerable.Range(1, rows.Count).Where(key => key != spoiled + 1)]);
    }

    private static string Csv(Random random, List<string[]> rows)
    {
        var (delimiter, end) = (random.Pick(',', ',', ';', '\t', '|'), random.Pick("\n", "\r\n"));
        var title = random.Pick("", "", "", $"sep={delimiter}{end}", $"Orders{end}{end}", $"# exported{end}");
        return title + string.Join(end, rows.Prepend(Header).Select(row => string.Join(delimiter, row.Select(Cell)))) + end;

        string Cell(string cell) => cell.AsSpan().ContainsAny([delimiter, '"', '\n', '\r']) ? $"\"{cell.Replace("\"", "\"\"")}\"" : cell;
    }

    private static string Json(Random random, List<string[]> rows, int spoiled)
    {
        var objects = rows.ConvertAll(row => JsonSerializer.SerializeToNode(Header.Zip(row).ToDictionary())!);
        objects.ForEach(row => row["properties"] = new JsonObject { ["size"] = 1.5, ["tags"] = new JsonArray("a", 2) });
        var lines = objects.ConvertAll(row => row.ToJsonString());
        lines[spoiled] = random.OneIn(2) ? new JsonMutator(objects).Mutate(random, objects[spoiled]) : lines[spoiled];
        return random.OneIn(3) ? $"[\n{string.Join(",\n", lines)}\n]" : string.Join('\n', lines);
    }
}

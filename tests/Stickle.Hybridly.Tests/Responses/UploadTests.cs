using System.Text.Json;
using Microsoft.AspNetCore.Mvc;

namespace Stickle.Hybridly.Tests;

public class UploadTests
{
    private const string Encode = """
        import { objectToFormData } from '@hybridly/utils'
        const form = objectToFormData({
          urgent: true, paid: false, count: 1, discount: null, sizes: [1, 0], tags: [], flags: { gift: true },
          lines: [{ name: '1', taxed: true, scan: new Blob(['scan']) }, { name: 'b', taxed: false, scan: null }],
          photos: [new Blob(['one']), new Blob(['two'])], other: { unknown: true },
        })
        const entries = [...form].map(async ([name, value]) => value.text ? [name, await value.text(), 'a.txt'] : [name, value])
        console.log(JSON.stringify(await Promise.all(entries)))
        """;

    [Fact]
    public async Task A_form_with_files_binds_as_the_client_writes_it()
    {
        await using var site = await Site.StartAsync(
            app =>
            {
                var pages = app.MapHybridly();
                pages.MapControllers();
                pages.MapGet("/", () => Hybrid.View("form"));
                pages.MapPost("/model", ([FromForm] Upload upload) => upload.ToString());
                pages.MapPost("/loose", ([FromForm] bool urgent, [FromForm] int[] sizes, IFormCollection all) =>
                    $"{urgent} {string.Join(',', sizes)} {all.Files.Count} {all["other[unknown]"]}");
                pages.MapPost("/stream", async (HttpRequest request) =>
                    $"{(await new StreamReader(request.Body).ReadToEndAsync()).Contains("photos[1]")}");
            },
            services => services.AddControllers().AddApplicationPart(typeof(UploadTests).Assembly));
        var visitor = site.Visit();
        await visitor.LoadAsync("");
        var (_, entries) = await Repository.RunAsync(Repository.PathOf(""), "node", "--input-type=module", "-e", Encode);
        const string Bound = "True False 1 none 1,0 0 [gift, True] 1/True/scan,b/False/ one,two";

        Assert.Equal(
            [Bound, Bound, "True 1,0 3 1", "True"],
            [await PostAsync("model"), await PostAsync("uploads"), await PostAsync("loose"), await PostAsync("stream")]);

        async Task<string> PostAsync(string url)
        {
            using var form = new MultipartFormDataContent();
            foreach (var entry in JsonSerializer.Deserialize<string[][]>(entries)!)
            {
                var part = new StringContent(entry[1]);
                part.Headers.ContentDisposition = new("form-data") { Name = entry[0], FileName = entry.ElementAtOrDefault(2) };
                form.Add(part);
            }

            return (await visitor.PostAsync(url, form)).Text;
        }
    }
}

public sealed class Upload
{
    public bool Urgent { get; set; }

    public bool? Paid { get; set; }

    public int Count { get; set; }

    public decimal? Discount { get; set; }

    public List<int> Sizes { get; set; } = [];

    public List<string> Tags { get; set; } = [];

    public Dictionary<string, bool> Flags { get; set; } = [];

    public List<UploadLine> Lines { get; set; } = [];

    public IReadOnlyList<IFormFile> Photos { get; set; } = [];

    public override string ToString() => string.Join(
        ' ',
        Urgent,
        Paid,
        Count,
        (object?)Discount ?? "none",
        string.Join(',', Sizes),
        Tags?.Count ?? 0,
        string.Join(',', Flags),
        string.Join(',', Lines.Select(line => $"{line.Name}/{line.Taxed}/{TextOf(line.Scan)}")),
        string.Join(',', Photos.Select(TextOf)));

    private static string TextOf(IFormFile? file) => file is null ? "" : new StreamReader(file.OpenReadStream()).ReadToEnd();
}

public sealed class UploadLine
{
    public string Name { get; set; } = "";

    public bool Taxed { get; set; }

    public IFormFile? Scan { get; set; }
}

public sealed class UploadsController : ControllerBase
{
    [HttpPost("uploads")]
    public IActionResult Create(Upload upload) => ModelState.IsValid ? Content($"{upload}") : BadRequest(ModelState);
}

using Demo.Segments;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.RazorPages;
using Stickle;

namespace Demo.Pages;

public sealed class IndexModel(AppDb db, ISegmentReader segments, ISegmentExporter exporter) : PageModel
{
    public List<(SegmentSummary Segment, string Total)> Rows { get; } = [];

    public async Task OnGetAsync()
    {
        var (users, companies) = (await db.Users.CountAsync(), await db.Companies.CountAsync());
        foreach (var segment in SegmentTable.InOrder(await segments.ListAsync()))
        {
            Rows.Add((segment, $"{(segment.Model == "user" ? users : companies)} {SegmentTable.UnitOf(segment)}"));
        }
    }

    public async Task<IActionResult> OnPostAsync()
    {
        await exporter.ExportAllAsync();
        return RedirectToPage();
    }
}

using Demo.Segments;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.RazorPages;
using Stickle;

namespace Demo.Pages;

public sealed class IndexModel(AppDb db, ISegmentExporter exporter) : PageModel
{
    public List<(SegmentInfo Segment, int Members)> Rows { get; } = [];
    public int Users { get; private set; }
    public int Companies { get; private set; }

    public async Task OnGetAsync()
    {
        (Users, Companies) = (await db.Users.CountAsync(), await db.Companies.CountAsync());
        foreach (var segment in SegmentInfo.All)
        {
            var members = segment.OfCompanies
                ? segment.Members(db.Companies).CountAsync()
                : segment.Members(db.Users).CountAsync();
            Rows.Add((segment, await members));
        }
    }

    public async Task<IActionResult> OnPostAsync()
    {
        await exporter.ExportAllAsync();
        return RedirectToPage();
    }
}

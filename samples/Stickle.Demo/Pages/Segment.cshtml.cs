using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.RazorPages;
using Stickle;

namespace Demo.Pages;

public sealed class SegmentModel(AppDb db, ISegmentReader segments) : PageModel
{
    public SegmentSummary Segment { get; private set; } = null!;
    public List<User> Users { get; private set; } = [];
    public List<Company> Companies { get; private set; } = [];

    public async Task<IActionResult> OnGetAsync(string id)
    {
        var segment = await segments.FindAsync("user", id) ?? await segments.FindAsync("company", id);
        if (segment?.ExportedAt is null)
        {
            return NotFound();
        }

        Segment = segment;
        var isMember = Filter.Segment(id).IsInSegment();
        if (segment.Model == "company")
        {
            Companies = await db.Companies.StickleWhere(isMember).OrderBy(company => company.Id).ToListAsync();
        }
        else
        {
            Users = await db.Users.StickleWhere(isMember).Include(user => user.Company).OrderBy(user => user.Id).ToListAsync();
        }

        return Page();
    }
}

using Demo.Segments;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.RazorPages;

namespace Demo.Pages;

public sealed class SegmentModel(AppDb db) : PageModel
{
    public SegmentInfo Segment { get; private set; } = null!;
    public List<User> Users { get; private set; } = [];
    public List<Company> Companies { get; private set; } = [];

    public async Task<IActionResult> OnGetAsync(string id)
    {
        if (SegmentInfo.All.FirstOrDefault(known => known.Id == id) is not { } segment)
        {
            return NotFound();
        }

        Segment = segment;
        if (segment.OfCompanies)
        {
            Companies = await segment.Members(db.Companies).OrderBy(company => company.Id).ToListAsync();
        }
        else
        {
            Users = await segment.Members(db.Users).Include(user => user.Company).OrderBy(user => user.Id).ToListAsync();
        }

        return Page();
    }
}

using Microsoft.AspNetCore.Mvc;
using Stickle;

namespace Demo.Pages;

public sealed class ReportsModel(AppDb db, IStickleTracker tracker) : ProductPage
{
    [TempData]
    public string? Message { get; set; }

    public bool OffersHelp { get; private set; }

    public async Task OnGetAsync()
    {
        tracker.Track(StickleSubject.Of<User>(UserId), "page_view", properties: new { Page = "reports" });

        OffersHelp = await db.Users
            .Where(user => user.Id == UserId)
            .StickleWhere(Filter.EventCount("report_shared").Count().InLast(TimeSpan.FromDays(30)).EqualTo(0))
            .AnyAsync();
    }

    public async Task<IActionResult> OnPostChartAsync()
    {
        await tracker.TrackAsync(StickleSubject.Of<User>(UserId), "feature_used", properties: new { Feature = "chart" });
        Message = "Tracked feature_used.";
        return RedirectToPage();
    }

    public async Task<IActionResult> OnPostShareAsync()
    {
        await tracker.TrackAsync(StickleSubject.Of<User>(UserId), "report_shared");
        Message = "Tracked report_shared.";
        return RedirectToPage();
    }
}

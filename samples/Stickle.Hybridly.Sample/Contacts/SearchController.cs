using Microsoft.AspNetCore.Mvc;

namespace Crm;

public sealed class SearchController(CrmDb db) : ControllerBase
{
    [HttpGet("search")]
    public async Task<IActionResult> Index()
    {
        var refined = db.Contacts.Refine(Request, refiners =>
        {
            refiners.Similar(contact => contact.Name, Similarity.BeginsWith).As("starts");
            refiners.Exact(contact => contact.Stage);
            refiners.Callback<int>("minScore", (query, score) => query.Where(contact => contact.Score >= score));
            refiners.Sort(contact => contact.Name).Default();
            refiners.Sort(contact => contact.Score);
        });
        var page = await refined.PaginateAsync(contact => contact.Id, perPage: 4);
        return Hybrid.View("contacts.search", new SearchPage(page.Select(ContactData.From), refined.Refinements));
    }
}

namespace Crm;

public static class ReportPages
{
    public static void MapReports(this RouteGroupBuilder pages)
    {
        pages.MapGet("/reports", (CrmDb db) =>
            Hybrid.View("reports::stages", new StagesPage(new(db, Stage.Lead), new(db, Stage.Customer))))
            .RequireAuthorization("manager");

        // Anyone may read this, but only a manager sees the report behind it.
        pages.MapGet("/reports/about", () => Hybrid.View("reports::about").AsDialog("~/crm/reports"));
    }
}

[ViewModel]
public sealed record StagesPage(StageTable Leads, StageTable Customers);

[Pagination(PaginationKind.Cursor)]
public sealed class StageTable(CrmDb db, Stage stage) : HybridTable<Contact>
{
    protected override IQueryable<Contact> Query() => db.Contacts.Where(contact => contact.Stage == stage);

    protected override void Define(TableBuilder<Contact> table)
    {
        table.Scope = stage == Stage.Lead ? "leads" : "customers";
        table.PerPage = 3;
        table.Column(contact => contact.Name);
        table.Refiners.Sort(contact => contact.Score);
    }
}

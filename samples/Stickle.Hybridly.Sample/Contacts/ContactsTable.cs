namespace Crm;

public sealed class ContactsTable(CrmDb db) : HybridTable<Contact, ContactData>
{
    protected override IQueryable<Contact> Query() => db.Contacts;

    protected override ContactData ToData(Contact record) => ContactData.From(record);

    protected override void Define(TableBuilder<Contact> table)
    {
        table.Column(contact => contact.Id).Label("#");
        table.Column(contact => contact.Name).Extra(contact => new { tooltip = $"In team {contact.Team}" });
        table.Column(contact => contact.Stage).Metadata(new { quiet = true });
        table.Column(contact => contact.Score).Hidden(!HttpContext.User.IsInRole("manager"));

        table.Refiners.Similar(contact => contact.Name);
        table.Refiners.Trashed(contact => contact.ArchivedAt != null, queryFilter: "Archived");
        table.Refiners.Sort(contact => contact.Name);

        table.InlineAction("edit", contact => Task.FromResult(Hybrid.Redirect($"~/crm/contacts/{contact.Id}/edit")));
        table.InlineAction("delete", async contact =>
        {
            db.Remove(contact);
            await db.SaveChangesAsync();
        }).RequireAuthorization("manager");

        table.BulkAction("convert", async contacts =>
        {
            contacts.ToList().ForEach(contact => contact.Stage = Stage.Customer);
            await db.SaveChangesAsync();
        }).KeepSelected();

        table.BulkQueryAction("archive", async contacts =>
        {
            var count = await contacts.ExecuteUpdateAsync(set => set.SetProperty(c => c.ArchivedAt, DateTime.UtcNow));
            HttpContext.Flash("success", $"Archived {count}.");
        });
    }
}

using System.Text;

namespace Crm;

public static class ContactPages
{
    public static void MapContacts(this RouteGroupBuilder pages)
    {
        pages.MapGet("/contacts/{id:int}", (int id, CrmDb db) => With(db, id, contact =>
            Hybrid.View("contacts.show", new ContactPage(
                ContactData.From(contact),
                Total: Hybrid.Lazy(() => db.Contacts.CountAsync()),
                Rank: Hybrid.Deferred(async () => 1 + await db.Contacts.CountAsync(other => other.Score > (contact.Score ?? 0))),
                Peers: Hybrid.Partial(() => db.Contacts.Where(other => other.Stage == contact.Stage && other.Id != id)
                    .OrderBy(other => other.Name).Select(other => other.Name).ToListAsync())))));

        pages.MapGet("/contacts/{id:int}/edit", (int id, bool? always, bool? preserve, CrmDb db) => With(db, id, contact =>
            Hybrid.View("contacts.edit", new { contact = ContactData.From(contact) })
                .AsDialog($"~/crm/contacts/{id}", alwaysRedirectToBase: always == true, preserveBaseOnClose: preserve == true)));

        pages.MapPut("/contacts/{id:int}", async (int id, ContactForm form, CrmDb db, HttpContext http) =>
        {
            if (await db.Contacts.AnyAsync(other => other.Name == form.Name && other.Id != id))
            {
                return Hybrid.Invalid("name", "Another contact has this name.");
            }

            await db.Contacts.Where(c => c.Id == id).ExecuteUpdateAsync(set => set.SetProperty(c => c.Name, form.Name));
            http.Flash("success", "Saved.");
            return Hybrid.Back();
        });

        pages.MapPatch("/contacts/{id:int}/score", async (int id, CrmDb db) =>
        {
            var contact = db.Contacts.Where(contact => contact.Id == id);
            await contact.ExecuteUpdateAsync(set => set.SetProperty(c => c.Score, c => (c.Score ?? 0) + 1));
            return await With(db, id, scored => Hybrid.Properties(new { contact = new { scored.Score } }));
        });

        pages.MapDelete("/contacts/{id:int}", async (int id, CrmDb db) =>
        {
            await db.Contacts.Where(contact => contact.Id == id).ExecuteDeleteAsync();
            return Hybrid.Redirect("~/crm");
        });

        pages.MapGet("/contacts/{id:int}/card", (int id, CrmDb db) => With(db, id, contact =>
            Results.File(Encoding.UTF8.GetBytes(contact.Name), "text/plain", "card.txt")));

        pages.MapGet("/help", () => Hybrid.External("~/help"));
    }

    private static async Task<IResult> With(CrmDb db, int id, Func<Contact, IResult> respond) =>
        await db.Contacts.FindAsync(id) is { } contact ? respond(contact) : Results.NotFound();
}

using System.ComponentModel.DataAnnotations;

namespace Crm;

public sealed record ContactData(int Id, string Name, Stage Stage, int? Score)
{
    public static ContactData From(Contact contact) => new(contact.Id, contact.Name, contact.Stage, contact.Score);
}

[ViewModel]
public sealed record ContactPage(
    ContactData Contact, LazyProperty<int> Total, OptionalProperty<int> Rank, OptionalProperty<List<string>> Peers);

[ViewModel]
public sealed record ContactsPage(ContactsTable Contacts);

[ViewModel]
public sealed record SearchPage(Paginator<ContactData> Contacts, Refinements Refinements);

public sealed record ContactForm([Required, StringLength(60)] string Name);

using Stickle.Refine;

namespace Demo.Pages;

public sealed class ClientsModel(IRefiner refiner) : ProductPage
{
    public List<Client> Clients { get; private set; } = [];

    public async Task OnGetAsync(string? filter)
    {
        var refined = await refiner.FromStableIdAsync<Client>("clients", filter);
        if (refined.IsValid)
        {
            Clients = await refined.Query.Include(client => client.Orders).OrderBy(client => client.Name).ToListAsync();
        }
    }
}

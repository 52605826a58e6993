using System.Globalization;
using System.Security.Claims;
using Stickle.Refine;

namespace Demo.Filters;

/// <summary>Each company is a tenant: its users filter its own clients, whoever made the link that they open.</summary>
public sealed class ClientFilter(AppDb db) : RefineFilter<Client>
{
    protected override IQueryable<Client> InitialQuery()
    {
        var colleagues = Colleagues();
        return db.Clients.Where(client => colleagues.Any(user => user.CompanyId == client.CompanyId));
    }

    protected override void Define(ConditionSet<Client> conditions)
    {
        conditions.Text(client => client.Name);
        conditions.Option(client => client.Plan);
        conditions.Numeric(client => client.Seats);
        conditions.Date(client => client.RenewsOn).Display("Renewal");
        conditions.Relationship(client => client.Orders).Display("Order").RefineByCount().RefineByDate();
        conditions.DeferredOption(client => client.OwnerId, "owner").Provider((ask, cancellationToken) =>
        {
            var ids = ask.FindAs<int>();
            var owners = ask.Search is { } text
                ? Colleagues().Where(user => EF.Functions.Like(user.Name, $"%{text}%"))
                : Colleagues().Where(user => ids.Contains(user.Id));
            return owners.OrderBy(user => user.Id).Select(user => new Option(user.Id, user.Name)).ToListAsync(cancellationToken);
        });
        conditions.DefaultConditionId = "plan";
    }

    private IQueryable<User> Colleagues()
    {
        var viewer = int.Parse(Context.User.FindFirstValue(ClaimTypes.NameIdentifier)!, CultureInfo.InvariantCulture);
        return db.Users.Where(user => user.Company.Users.Any(other => other.Id == viewer));
    }
}

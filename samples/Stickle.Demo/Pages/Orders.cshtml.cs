using Microsoft.AspNetCore.Mvc;
using Stickle;

namespace Demo.Pages;

public sealed class OrdersModel(AppDb db, IStickleTracker tracker, TimeProvider clock) : ProductPage
{
    public const decimal Price = 49.90m;

    public List<Order> Orders { get; private set; } = [];

    public async Task OnGetAsync()
    {
        tracker.Track(StickleSubject.Of<User>(UserId), "page_view", properties: new { Page = "orders" });
        Orders = await db.Orders.Where(order => order.UserId == UserId).OrderByDescending(order => order.PlacedAt).ToListAsync();
    }

    public async Task<IActionResult> OnPostAsync()
    {
        var user = await db.Users.SingleAsync(user => user.Id == UserId);
        var order = new Order { User = user, Total = Price, PlacedAt = clock.GetUtcNow().UtcDateTime };

        await using var transaction = await db.Database.BeginTransactionAsync();
        db.Orders.Add(order);
        await db.SaveChangesAsync();
        await tracker.TrackAsync(user, "purchase", value: order.Total, properties: new { user.Plan }, id: $"order-{order.Id}");
        await transaction.CommitAsync();

        return RedirectToPage();
    }
}

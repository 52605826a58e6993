namespace Stickle.Hybridly.Tests;

public sealed class ItemsTable(ShopDb db) : HybridTable<Item>
{
    protected override IQueryable<Item> Query() => db.Set<Item>().AsTracking();

    protected override void Define(TableBuilder<Item> table)
    {
        table.Column(record => record.Id).Label("#");
        table.Refiners.Sort(record => record.Id);
    }
}

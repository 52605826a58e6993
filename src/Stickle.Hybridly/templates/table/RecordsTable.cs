using Microsoft.EntityFrameworkCore;
using Stickle.Hybridly;

namespace NAMESPACE;

public sealed class RecordsTable(CONTEXT db) : HybridTable<MODEL>
{
    protected override IQueryable<MODEL> Query() => db.Set<MODEL>().AsTracking();

    protected override void Define(TableBuilder<MODEL> table)
    {
        table.Column(record => record.Id).Label("#");
        table.Refiners.Sort(record => record.Id);
    }
}

using System.Globalization;
using System.Security.Claims;
using Stickle.Refine;

namespace Stickle.Tests.Refine;

public sealed class EmployeeFilter(StaffDb db) : RefineFilter<Employee>
{
    protected override IQueryable<Employee> InitialQuery()
    {
        var tenant = int.Parse(Context.User.FindFirstValue("tenant")!, CultureInfo.InvariantCulture);
        return db.Employees.Where(e => e.TenantId == tenant);
    }

    protected override void Define(ConditionSet<Employee> conditions)
    {
        conditions.Text(e => e.Name).Display("Employee Name");
        conditions.Numeric(e => e.StartYear);
        conditions.Numeric(e => e.Salary);
        conditions.Boolean(e => e.Remote);
        conditions.Date(e => e.ReviewOn);
        conditions.DateWithTime(e => e.SeenAt).UserTimeZone("America/Chicago");
        conditions.Option(e => e.Contract);
        conditions.Text(e => e.Branch!.Name);
        conditions.Text(e => e.Events.Select(ev => ev.Type)).RefineByDate().RefineByCount();
        conditions.DefaultConditionId = "contract";
    }
}

/// <summary>For employees 1, 2 and 7 alone. It stores nothing unasked, and its stored filters are the whole tenant's.</summary>
public sealed class PayrollFilter(StaffDb db) : RefineFilter<Employee>
{
    protected override string Stabilizer => Stabilizers.Database;

    protected override bool AutomaticallyStabilize => false;

    protected override string StoredFilterScope => Context.User.FindFirstValue("tenant")!;

    protected override Task<bool> AuthorizeAsync(CancellationToken cancellationToken) =>
        Task.FromResult(Context.User.FindFirstValue(ClaimTypes.NameIdentifier) is "1" or "2" or "7");

    protected override IQueryable<Employee> InitialQuery() => db.Employees.Where(e => e.TenantId == 1);

    protected override void Define(ConditionSet<Employee> conditions)
    {
        conditions.DeferredOption(e => e.ManagerId, "manager").Provider((ask, cancellationToken) =>
        {
            var ids = ask.FindAs<int>();
            var managers = ask.Search is { } text
                ? InitialQuery().Where(e => e.Name!.Contains(text)).OrderBy(e => e.Name).Take(20)
                : InitialQuery().Where(e => ids.Contains(e.Id));
            return managers.Select(e => new Option(e.Id, e.Name!)).ToListAsync(cancellationToken);
        });
    }
}

public sealed class Trial
{
    public Action<ConditionSet<Employee>>? Define { get; set; }
}

public sealed class TrialFilter(StaffDb db, Trial trial) : RefineFilter<Employee>
{
    protected override IQueryable<Employee> InitialQuery() => db.Employees.Where(e => e.TenantId == 1);

    protected override async Task DefineAsync(ConditionSet<Employee> conditions, CancellationToken cancellationToken)
    {
        await Task.Yield();
        trial.Define?.Invoke(conditions);
    }
}

public sealed class Shelf : List<string>;

public sealed class ShelfStabilizer(Shelf shelf) : IStabilizer
{
    public string Name => "Shelf";

    public Task<string> ToStableIdAsync(string state, CancellationToken cancellationToken)
    {
        shelf.AddRange(shelf.Contains(state) ? [] : [state]);
        return Task.FromResult($"{shelf.IndexOf(state)}");
    }

    public Task<string?> FromStableIdAsync(string id, CancellationToken cancellationToken) =>
        Task.FromResult(int.TryParse(id, out var place) ? shelf.ElementAtOrDefault(place) : null);
}

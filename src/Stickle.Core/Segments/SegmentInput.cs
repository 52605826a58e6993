using Microsoft.EntityFrameworkCore;
using Stickle.Hosting;

namespace Stickle.Segments;

/// <summary>
/// The query that a segment narrows. A job has no tenant, so a global query filter that reads the context's state would
/// quietly empty every segment: the app must say of each whether it is ignored or kept.
/// </summary>
internal sealed class SegmentInput(StickleRuntime runtime)
{
    private readonly Lazy<List<(string Name, string Entity)>> _stateful = new(
        () => FindStateful(runtime),
        LazyThreadSafetyMode.PublicationOnly);

    public List<string> UndecidedFilters =>
    [
        .. from filter in _stateful.Value
           let options = runtime.Options.Segments
           where !options.IgnoredQueryFilters.Contains(filter.Name) && !options.KeptQueryFilters.Contains(filter.Name)
           select $"'{filter.Name}' on {filter.Entity}",
    ];

    public IQueryable<TEntity> Of<TEntity>(DbContext context)
        where TEntity : class
    {
        ThrowIfFiltersUndecided();
        var ignored = runtime.Options.Segments.IgnoredQueryFilters;
        return (
            ignored.Count == 0 ? context.Set<TEntity>() : context.Set<TEntity>().IgnoreQueryFilters([.. ignored])).StickleScope();
    }

    public void ThrowIfFiltersUndecided()
    {
        if (UndecidedFilters is [_, ..] undecided)
        {
            throw new InvalidOperationException(
                $"The global query filter {string.Join(", ", undecided)} reads the DbContext's state, which segments do not "
                + "have: they run outside any request. Add its name to Stickle:Segments:IgnoredQueryFilters so that segments "
                + "see every row, or to Stickle:Segments:KeptQueryFilters if it holds for a job too.");
        }
    }

    private static List<(string, string)> FindStateful(StickleRuntime runtime) =>
    [
        .. from entity in runtime.Models.All.Take(1).SelectMany(model => model.EntityType.Model.GetEntityTypes())
           from filter in entity.GetDeclaredQueryFilters()
           where filter.Expression is not null && QueryFilterNaming.ReadsContext(filter.Expression)
           select (filter.Key ?? entity.ClrType.Name, entity.ClrType.Name),
    ];
}

using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Localization;
using Stickle.Refine.Filters;
using Stickle.Refine.Setup;

namespace Stickle.Refine;

/// <summary>Registers filters, and sets what they all share.</summary>
public sealed class RefineBuilder
{
    private readonly IServiceCollection _services;
    private readonly RefineSettings _settings;

    internal RefineBuilder(IServiceCollection services)
    {
        _services = services;
        _settings = (RefineSettings)services.First(item => item.ServiceType == typeof(RefineSettings)).ImplementationInstance!;
    }

    /// <summary>Registers a filter class.</summary>
    /// <param name="name">What routes and ids call it. It must never change, though the class's name may.</param>
    public RefineBuilder AddFilter<TFilter>(string name)
        where TFilter : RefineFilter => Add(name, services => ActivatorUtilities.CreateInstance<TFilter>(services));

    /// <summary>Registers a filter that has no class.</summary>
    /// <param name="name">What routes and ids call it. It must never change.</param>
    /// <param name="initialQuery">The rows that the viewer may see.</param>
    /// <param name="define">Adds the conditions. It also runs at start-up, where there is no request.</param>
    public RefineBuilder AddFilter<TEntity>(
        string name, Func<RefineContext, IQueryable<TEntity>> initialQuery, Action<ConditionSet<TEntity>> define)
        where TEntity : class => Add(name, _ => new InlineFilter<TEntity>(initialQuery, define));

    /// <summary>Adds a stabilizer, as a scoped service.</summary>
    public RefineBuilder AddStabilizer<T>()
        where T : class, IStabilizer => Change(() => _services.TryAddEnumerable(ServiceDescriptor.Scoped<IStabilizer, T>()));

    /// <summary>
    /// Translates displays, labels and messages with the app's <see cref="IStringLocalizer{T}"/>, where their text is the key.
    /// </summary>
    public RefineBuilder Localize<TResource>() =>
        Change(() => _settings.Localizer = services => services.GetRequiredService<IStringLocalizer<TResource>>());

    /// <summary>Shows clauses under other words in every condition of this class, or of one derived from it.</summary>
    public RefineBuilder RemapClauseDisplays<TCondition>(Dictionary<string, string> displays)
        where TCondition : RefineCondition =>
        Change(() => displays.ToList().ForEach(pair => _settings.ClauseDisplays[(typeof(TCondition), pair.Key)] = pair.Value));

    /// <summary>Gives the viewer's IANA zone to the date conditions that set none.</summary>
    public RefineBuilder UserTimeZone(Func<RefineContext, string?> zone) => Change(() => _settings.UserTimeZone = zone);

    /// <summary>Orders every list of options before it goes to the client.</summary>
    public RefineBuilder OrderOptions(Func<IEnumerable<Option>, IEnumerable<Option>> order) =>
        Change(() => _settings.OrderOptions = order);

    /// <summary>Says who shares stored filters, such as by the id of a workspace. By default each user has their own.</summary>
    public RefineBuilder StoredFilterScope(Func<RefineContext, string> scope) =>
        Change(() => _settings.StoredFilterScope = scope);

    private RefineBuilder Add(string name, Func<IServiceProvider, RefineFilter> create)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        return !name.All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '-')
            ? throw new ArgumentException($"The filter name '{name}' may hold only letters, digits, _ and -.", nameof(name))
            : _settings.Filters.TryAdd(name, create) ? this
            : throw new ArgumentException($"There is already a filter named '{name}'.", nameof(name));
    }

    private RefineBuilder Change(Action change)
    {
        change();
        return this;
    }
}

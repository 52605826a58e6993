using Microsoft.EntityFrameworkCore.Metadata;
using Stickle.Facts;

namespace Stickle.Models;

/// <summary>The models of the app's <c>DbContext</c>.</summary>
internal sealed class ModelCatalog
{
    public ModelCatalog(IModel model)
    {
        All = [.. model.GetEntityTypes().Where(type => IsTracked(type) && !IsTracked(type.BaseType)).Select(StickleModel.For)];
        if (All.GroupBy(found => found.Id).FirstOrDefault(same => same.Count() > 1) is { } clash)
        {
            throw new InvalidOperationException(
                $"{string.Join(" and ", clash.Select(found => found.EntityType.ClrType.FullName))} are both the model " +
                $"'{clash.First().Name}'. Give one of them another name with [StickleModel].");
        }
    }

    public IReadOnlyList<StickleModel> All { get; }

    public StickleModel? Find(Type type) => All.FirstOrDefault(model => model.EntityType.ClrType.IsAssignableFrom(type));

    public StickleModel Of(Type type) => Find(type) ?? throw new InvalidOperationException(
        $"{type.Name} is not an entity of the DbContext that was given to AddStickle. Add a DbSet<{type.Name}> to it.");

    public StickleModel Of(IStickleEntity entity) => Of(entity is StickleSubject subject ? subject.EntityType : entity.GetType());

    public StickleModel Named(string name) => Named(All, name);

    public static TModel Named<TModel>(IReadOnlyList<TModel> models, string name)
        where TModel : StoredModel =>
        models.FirstOrDefault(model => model.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new StickleInputException(
            $"There is no model {StoredText.Quote(name)}. "
                + $"The models are: {string.Join(", ", models.Select(model => model.Name))}.");

    private static bool IsTracked(IEntityType? type) => type?.ClrType.IsAssignableTo(typeof(IStickleEntity)) == true;
}

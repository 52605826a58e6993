using Stickle.Hosting;

namespace Stickle.Segments.Definitions;

/// <summary>The app's segment classes. One whose entity is not in the context belongs to another, and is passed over.</summary>
internal sealed class SegmentClasses(StickleRuntime runtime, AppTypes types)
{
    private readonly Lazy<List<ClassSegment>> _all = new(() => Find(runtime, types), LazyThreadSafetyMode.PublicationOnly);

    public IReadOnlyList<ClassSegment> All => _all.Value;

    public ClassSegment Of(Type type) =>
        All.FirstOrDefault(segment => segment.Class == type)
        ?? throw new InvalidOperationException(
            $"Stickle did not find the segment {type.Name} at start-up. It looks in the assemblies of the app, "
                + $"its DbContext and its "
                + "entities; add another with AddStickle().AddAssembly().");

    private static List<ClassSegment> Find(StickleRuntime runtime, AppTypes types)
    {
        List<ClassSegment> found =
        [
            .. from type in types.Concrete(runtime.Models)
               let entity = ClassSegment.EntityOf(type)
               let model = entity is null ? null : runtime.Models.Find(entity)
               where model is not null
               orderby model.Name, type.Name
               select new ClassSegment(model, type),
        ];
        return found.GroupBy(segment => segment.Id).FirstOrDefault(same => same.Count() > 1) is { } clash
            ? throw new InvalidOperationException(
                $"The segments {string.Join(" and ", clash.Select(segment => segment.Class.FullName))} have the same "
                    + $"class name. Rename one.")
            : found;
    }
}

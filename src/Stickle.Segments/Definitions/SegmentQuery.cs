using System.Data.Common;
using System.Reflection;
using Microsoft.EntityFrameworkCore;
using Stickle.Hosting;

namespace Stickle.Segments.Definitions;

/// <summary>Builds a segment's query in a scope of its own, and takes the SQL for its keys from EF.</summary>
internal sealed class SegmentQuery(StickleRuntime runtime, SegmentInput input)
{
    private static readonly MethodInfo Typed = typeof(SegmentQuery).GetMethod(
        nameof(KeysOf),
        BindingFlags.Instance | BindingFlags.NonPublic)!;

    /// <summary>The command is only a carrier for its text and parameters. It is never run.</summary>
    public async Task<T> WithKeysAsync<T>(SegmentDefinition segment, Func<DbCommand, Task<T>> use)
    {
        await using var scope = runtime.Services.CreateStickleScope();
        await using var command = Typed.MakeGenericMethod(segment.EntityType)
            .CreateDelegate<Func<SegmentDefinition, IServiceProvider, DbCommand>>(this)(segment, scope.ServiceProvider);
        return await use(command);
    }

    /// <summary>The segments that this one reads. Only building it can tell, as a class is code.</summary>
    public async Task<IReadOnlyCollection<long>> DependenciesAsync(SegmentDefinition segment)
    {
        using var reads = SegmentNames.Record();
        await WithKeysAsync(segment, _ => Task.FromResult(true));
        return reads.Ids;
    }

    private DbCommand KeysOf<TEntity>(SegmentDefinition segment, IServiceProvider scope)
        where TEntity : class, IStickleEntity =>
        segment.Model.SelectKeys(segment.Build(input.Of<TEntity>(runtime.ContextOf(scope)), scope)).CreateDbCommand();
}
